//! What a Python method or problem declares, and what a preset gives it.

use super::Script;
use crate::base::Result;
use crate::schema::Args;
use crate::schema::python::Hook;

/// Imports the object, and reads its signature.
pub static LOAD: Hook<fn(&Args) -> Result<Script>> = Hook::new();

/// Imports a file, and lists its methods and problems: the field of a preset that each belongs in, and its name.
pub static CONTENTS: Hook<ListContents> = Hook::new();

type ListContents = fn(&std::path::Path) -> Result<Vec<(String, String)>>;

#[cfg(feature = "python")]
impl Script {
    pub fn of_python(name: String, parameters: Vec<super::Declared>, rule: String) -> Self {
        Self { name, code: String::new(), parameters, rule, source: String::new() }
    }

    /// The values of the declared keywords, and of all further fields, which Python may take or refuse.
    pub fn keywords(&self, args: &Args, stream: &mut crate::linalg::Stream) -> Result<super::Values> {
        let further = args.node.args().iter().filter(|arg| self.is_unknown(args, &arg.name));
        let further = further.map(|arg| super::Declared::needed(arg.name.clone()));
        let value = |declared: super::Declared| Ok((declared.name.clone(), declared.given(args, false, stream)?));
        self.parameters.iter().cloned().chain(further).map(value).collect()
    }
}
