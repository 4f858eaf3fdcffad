//! What a Python method or problem declares, and what a preset gives it.

use super::Script;
use crate::base::Result;
use crate::schema::Args;

/// Imports the object that a `Python(…)` names, and reads its signature. The preset's host carries it.
pub struct FromPython(pub fn(&Args) -> Result<Script>);

#[cfg(feature = "python")]
impl Script {
    /// The values of the declared keywords, and of all further fields, which Python may take or refuse.
    pub fn keywords(&self, args: &Args, stream: &mut crate::linalg::Stream) -> Result<super::Values> {
        let further = args.node.args().iter().filter(|arg| self.is_unknown(args, &arg.name));
        let further = further.map(|arg| super::Declared::needed(arg.name.clone()));
        let value = |declared: super::Declared| Ok((declared.name.clone(), declared.given(args, false, stream)?));
        self.parameters.iter().cloned().chain(further).map(value).collect()
    }
}
