//! Users' Lua scripts: what they declare, and the sandbox in which they run.

mod library;
mod order;
mod parameters;
mod sandbox;
mod term;
mod vector;

use std::time::{Duration, Instant};

pub use library::{Seed, on_unknown_name, silently};
use mlua::Lua;
pub use parameters::Declared;
pub use sandbox::{Sandbox, carried};
pub use vector::Vector;

use crate::base::text::{excerpt, suggestion};
use crate::base::{Error, Halt, Result, interrupt};
use crate::data;
use crate::formula::Schedule;
use crate::schema::{self, Args, Kind, Param, Scope};

pub const FILE: Param = Param::optional("file", Kind::Path, r#""script.lua""#, "the script, relative to the preset");

pub const fn code(template: &'static str) -> Param<'static> {
    Param::optional("code", Kind::Code, template, "the script itself, in place of a file")
}

/// A script's top level only declares things, and is run whenever the preset is checked.
const DECLARATION_TIME: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct Script {
    name: String,
    pub code: String,
    pub parameters: Vec<Declared>,
    pub rule: String,
    pub source: String,
}

pub type Values = Vec<(String, Schedule)>;

impl Script {
    /// The name and text of the script that `args` gives.
    pub fn text(args: &Args) -> Result<(String, String)> {
        match (args.text("file"), args.text("code")) {
            (Some(file), None) => Ok((
                excerpt(&file),
                data::read_text(&args.path("file")).map_err(|error| error.at(&args.get("file").span))?,
            )),
            (None, Some(code)) => Ok(("script".to_owned(), code)),
            _ => Err(args.error("file", "a `Script` needs either `file` or `code`")),
        }
    }

    /// Whether the seed may change what the script does. Of one that cannot be read, that cannot be ruled out.
    pub fn may_draw(args: &Args) -> bool {
        Self::text(args).map_or(true, |(_, code)| code.contains("random"))
    }

    pub fn load(args: &Args) -> Result<Self> {
        let (name, code) = Self::text(args)?;
        let declare = || {
            let sandbox = Sandbox::new(&name, args.optional("size", Args::count)?.unwrap_or(1), Seed::Problem(1))?;
            let deadline = Instant::now() + DECLARATION_TIME;
            interrupt::until(Some(deadline), || sandbox.run(&code)).map_err(|halt| match halt {
                Halt::Interrupted if !interrupt::is_cancelled() => {
                    Error::input(format!("{name}: its top level ran for more than 2 s; is there an endless loop?"))
                }
                halt => halt.into(),
            })?;
            let parameters = parameters::read(&sandbox, args.spec).map_err(|error| error.within(&name))?;
            Ok((parameters, sandbox.global_text("rule"), sandbox.global_text("source")))
        };
        let (parameters, rule, source) = declare().map_err(|error: Error| error.at(&args.node.span))?;
        Ok(Self { name, code, parameters, rule, source })
    }

    pub fn declares(&self, name: &str) -> bool {
        self.parameters.iter().any(|declared| declared.name == name)
    }

    /// The value of each parameter, from the preset or the script's default.
    pub fn values(&self, args: &Args, may_vary: bool) -> Result<Values> {
        let names = || self.parameters.iter().map(|declared| declared.name.as_str());
        let is_unknown = |name: &str| {
            !self.declares(name) && args.spec.params.iter().chain(args.spec.shared).all(|param| param.name != name)
        };
        if let Some(arg) = args.node.args().iter().find(|arg| is_unknown(&arg.name)) {
            return Err(args.error(
                &arg.name,
                format!("the script declares no parameter `{}`; {}", arg.name, suggestion(&arg.name, names())),
            ));
        }
        let value = |declared: &Declared| {
            let param = declared.param();
            let kind = if may_vary { param.kind } else { Kind::Number(param.interval()) };
            let mut fallback = schema::parse(param.fallback.example())?;
            fallback.span = args.node.span.clone();
            // A default sees no variables: the preset could not know that the method depends on them.
            let (node, scope) = args
                .node
                .get(param.name)
                .map_or((&fallback, Scope { variables: &[], ..args.scope }), |node| (node, args.scope));
            Ok((declared.name.clone(), scope.schedule(node, kind, param.name)?))
        };
        self.parameters.iter().map(value).collect()
    }

    /// A fresh state for `size` unknowns in which the script has run. `provide` adds what else it may use.
    pub fn start(
        &self,
        size: usize,
        seed: Seed,
        values: &Values,
        provide: impl FnOnce(&Lua) -> mlua::Result<()>,
    ) -> Result<Sandbox, Halt> {
        let sandbox = Sandbox::new(&self.name, size, seed)?;
        sandbox.attempt(provide)?;
        sandbox.run(&self.code)?;
        values.iter().try_for_each(|(name, value)| sandbox.set_number(name, value.at(1.0)))?;
        Ok(sandbox)
    }
}
