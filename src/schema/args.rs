//! The values of a completed call's arguments, for given variables.

use std::path::{Path, PathBuf};

use super::{Host, Kind, Node, Readings, Spec, Value};
use crate::base::text::{exact, excerpt, short, suggestion};
use crate::base::{Error, Halt, Result};
use crate::data::Files;
use crate::formula::{self, Expr, Field, Mesh, Schedule};

/// Stored runs give this as their reason, so its words must stay.
pub const NO_LIPSCHITZ: &str = "it uses L, and this problem has no known Lipschitz constant";

pub type Variables = Vec<(String, f64)>;

/// Computes L, or finds that the problem has none.
type LazyLipschitz<'a> = &'a dyn Fn() -> Result<Option<f64>, Halt>;

/// What the names in a formula stand for, and where paths start.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub variables: &'a [(String, f64)],
    pub folder: &'a Path,
    /// The preset's files. Without one, a file is read as it is now.
    pub files: Option<&'a Files>,
    /// The preset's host. Without one, there is no Python.
    pub host: Option<&'a Host>,
    /// Gives L, once there is a problem to ask.
    pub lipschitz: Option<LazyLipschitz<'a>>,
    pub readings: Option<&'a Readings>,
    /// In a function space, vectors are functions of t on this mesh.
    pub mesh: Option<Mesh>,
}

impl<'a> Scope<'a> {
    pub fn new(variables: &'a [(String, f64)], folder: &'a Path) -> Self {
        Self { variables, folder, files: None, host: None, lipschitz: None, readings: None, mesh: None }
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.variables.iter().any(|(known, _)| known == name)
    }

    pub fn lookup(&self, name: &str) -> Result<f64> {
        if let Some((_, value)) = self.variables.iter().find(|(known, _)| known == name) {
            return Ok(*value);
        }
        match (name, self.lipschitz) {
            ("L", Some(lipschitz)) => {
                lipschitz()?.ok_or_else(|| Error::misfit(format!("{NO_LIPSCHITZ}; give a number")))
            }
            ("L", None) => Err(Error::input("L is known only to methods and to `residual_step`")),
            ("n", _) => Err(Error::input("this value cannot depend on the iteration number n")),
            ("x", _) => Err(Error::input("`x` is unknown; in a problem's formula a component is written x[i]")),
            ("t", _) if self.mesh.is_some() => Err(Error::input("this value is one number, and cannot depend on t")),
            ("t", _) => Err(Error::input(
                "`t` is no variable of `sweep` or `cases`, and only a function space has a t of its own",
            )),
            _ => {
                let known = self.variables.iter().map(|(name, _)| name.as_str()).chain(["phi", "pi", "L"]);
                Err(Error::input(format!(
                    "`{}` is no variable of `sweep` or `cases`; {}",
                    excerpt(name),
                    suggestion(name, known)
                )))
            }
        }
    }

    /// The formula in `node`, with `special` deciding first what a name means.
    pub fn bind(&self, node: &Node, special: impl Fn(&str) -> Option<Expr>) -> Result<Expr> {
        let meaning = |name: &str| special(name).map_or_else(|| self.lookup(name).map(Expr::Number), Ok);
        match &node.value {
            Value::Number(value) => Ok(Expr::Number(*value)),
            Value::Text(text) => formula::parse(text).and_then(|formula| formula.bind(&meaning)),
            _ => Err(Error::input("expected a number")),
        }
        .map_err(|error| error.at(&node.span))
    }

    /// The value of a number, a count or a schedule, which is checked at its first iteration.
    pub fn schedule(&self, node: &Node, kind: Kind, name: &str) -> Result<Schedule> {
        let (Kind::Number(interval) | Kind::Schedule(interval) | Kind::Count(interval)) = kind else {
            return self.schedule(node, Kind::NUMBER, name);
        };
        let may_vary = matches!(kind, Kind::Schedule(_));
        let schedule = Schedule(self.bind(node, |name| (may_vary && name == "n").then_some(Expr::Index(0)))?);
        let mut value = schedule.at(1.0);
        let is_count = matches!(kind, Kind::Count(_));
        // 0.1*30 is a count to whoever wrote it.
        if is_count && (value - value.round()).abs() <= 4.0 * f64::EPSILON * value.abs() {
            value = value.round();
        }
        if !interval.contains(value) || is_count && value.fract() != 0.0 {
            let whole = if is_count { "a whole number " } else { "" };
            let message = format!("`{name}` must be {whole}{interval}, but is {}", short(value, 10));
            return Err(Error::input(message).at(&node.span));
        }
        Ok(if is_count { Schedule(Expr::Number(value)) } else { schedule })
    }

    pub fn number(&self, node: &Node, kind: Kind, name: &str) -> Result<f64> {
        Ok(self.schedule(node, kind, name)?.at(1.0))
    }

    pub fn numbers(&self, list: &Node, name: &str) -> Result<Vec<f64>> {
        list.items().iter().map(|item| self.number(item, Kind::NUMBER, name)).collect()
    }

    /// What `t` means in the formula of a component. A variable of that name wins.
    fn node_named(&self, name: &str) -> Option<Expr> {
        self.mesh.filter(|_| name == "t" && !self.is_variable(name)).map(Expr::own_node)
    }

    /// Whether `node` is a formula in the t of a function space.
    pub fn is_function_of_t(&self, node: &Node) -> bool {
        let formula = node.text().and_then(|text| formula::parse(text).ok());
        formula.is_some_and(|formula| formula.names().into_iter().any(|name| self.node_named(name).is_some()))
    }

    /// A formula of [`Kind::Formula`], whose names become its indices in their order. A variable of such a name wins.
    pub fn formula(&self, node: &Node, kind: Kind) -> Result<Expr> {
        let names = if let Kind::Formula(names) = kind { names } else { &[] };
        let index = |name: &str| names.iter().position(|known| *known == name && !self.is_variable(name));
        self.bind(node, |name| index(name).map(Expr::Index).or_else(|| names.first().and(self.node_named(name))))
    }

    /// A formula in x, for `size` components.
    pub fn field(&self, node: &Node, size: usize, gives: Gives) -> Result<Field> {
        let formula = match node.text() {
            Some(text) => formula::parse(text),
            None => self.bind(node, |_| None),
        };
        formula.and_then(|formula| self.field_of(&formula, size, gives)).map_err(|error| error.at(&node.span))
    }

    pub fn field_of(&self, formula: &Expr, size: usize, gives: Gives) -> Result<Field> {
        let meaning = |name: &str| match name {
            "i" if gives != Gives::Number => Ok(Expr::Index(0)),
            "x" if gives == Gives::Vector || self.mesh.is_some() => Ok(Expr::own_component()),
            "size" => Ok(Expr::Number(size as f64)),
            _ => self.node_named(name).map_or_else(|| self.lookup(name).map(Expr::Number), Ok),
        };
        if self.mesh.is_none() && formula.integrates() {
            return Err(Error::input("only a function space has integrals; a sum is written sum(j, x[j])"));
        }
        let formula = formula.bind(&meaning)?;
        if gives == Gives::Number && formula.varies_by_component() {
            return Err(Error::input("this is one number, so t and x belong within integral(…) or norm(…)"));
        }
        Field::new(&formula, size, self.mesh)
    }
}

/// What a formula in x stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Gives {
    Number,
    /// Component `i`.
    Component,
    /// The same, with a bare `x` for `x[i]`.
    Vector,
}

#[derive(Clone, Copy)]
pub struct Args<'a> {
    pub node: &'a Node,
    pub spec: &'static Spec,
    pub scope: Scope<'a>,
}

impl<'a> Args<'a> {
    /// These arguments, in whose formulas `L` stands for what `lipschitz` gives.
    pub fn with_lipschitz(self, lipschitz: LazyLipschitz<'a>) -> Self {
        Self { scope: Scope { lipschitz: Some(lipschitz), ..self.scope }, ..self }
    }

    /// These arguments, whose files tell `readings` what was made of them.
    pub fn with_readings(self, readings: &'a Readings) -> Self {
        Self { scope: Scope { readings: Some(readings), ..self.scope }, ..self }
    }

    /// These arguments, whose vectors are functions on `mesh` if there is one.
    pub fn with_mesh(self, mesh: Option<Mesh>) -> Self {
        Self { scope: Scope { mesh, ..self.scope }, ..self }
    }

    /// These arguments, which read their files from `files`.
    pub fn with_files(self, files: &'a Files) -> Self {
        Self { scope: Scope { files: Some(files), ..self.scope }, ..self }
    }

    /// These arguments, which reach Python through `host`.
    pub fn with_host(self, host: &'a Host) -> Self {
        Self { scope: Scope { host: Some(host), ..self.scope }, ..self }
    }

    pub fn host(&self) -> Host {
        self.scope.host.cloned().unwrap_or_default()
    }

    pub fn files(&self) -> Files {
        self.scope.files.cloned().unwrap_or_default()
    }

    pub fn name(&self) -> &'static str {
        self.spec.name
    }

    pub fn has(&self, name: &str) -> bool {
        self.node.get(name).is_some()
    }

    /// Asking for an argument that is optional or undeclared is a bug.
    pub fn get(&self, name: &str) -> &'a Node {
        self.node.get(name).expect("completion gives every declared argument a value")
    }

    pub fn kind(&self, name: &str) -> Kind {
        self.spec.kind_of(name).expect("the argument is declared")
    }

    pub fn error(&self, name: &str, message: impl Into<String>) -> Error {
        Error::input(message).at(&self.node.get(name).unwrap_or(self.node).span)
    }

    /// Reads an argument with `read` where it is present.
    pub fn optional<T>(&self, name: &str, read: impl FnOnce(&Self, &str) -> Result<T>) -> Result<Option<T>> {
        self.has(name).then(|| read(self, name)).transpose()
    }

    pub fn schedule(&self, name: &str) -> Result<Schedule> {
        self.scope.schedule(self.get(name), self.kind(name), name)
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.scope.number(self.get(name), self.kind(name), name)
    }

    pub fn count(&self, name: &str) -> Result<usize> {
        self.number(name).map(|count| count as usize)
    }

    /// False where it is left out.
    pub fn flag(&self, name: &str) -> bool {
        self.node.get(name).is_some_and(|flag| matches!(flag.value, Value::Flag(true)))
    }

    pub fn text(&self, name: &str) -> Option<String> {
        word(self.node.get(name)?)
    }

    /// The words or numbers in a list.
    pub fn texts(&self, name: &str) -> Vec<String> {
        self.node.items_of(name).iter().filter_map(word).collect()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scope.folder.join(self.text(name).unwrap_or_default())
    }

    /// The arguments of `node`, which stands somewhere in this call as a value of `kind`.
    pub fn nested(&self, node: &'a Node, kind: Kind) -> Self {
        let spec = match kind {
            Kind::Record(spec) => Some(spec),
            kind => kind.calls().into_iter().find(|spec| spec.name == node.name()),
        };
        Self { node, spec: spec.expect("completion checked the name"), scope: self.scope }
    }

    pub fn call(&self, name: &str) -> Self {
        self.nested(self.get(name), self.kind(name))
    }

    /// The calls in a list.
    pub fn calls(&self, name: &str) -> Vec<Self> {
        let Kind::List(kind) = self.kind(name) else { return Vec::new() };
        self.node.items_of(name).iter().map(|item| self.nested(item, *kind)).collect()
    }
}

/// Gives `read` the arguments of a call of this kind, which stands alone in `text`.
pub fn with_args<T>(text: &str, kind: Kind, read: impl FnOnce(&Args) -> Result<T>) -> Result<T> {
    let mut node = super::parse(text)?;
    super::complete(&mut node, kind, "it")?;
    read(&Args { node: &node, spec: &super::FILE, scope: Scope::new(&[], Path::new("")) }.nested(&node, kind))
}

fn word(node: &Node) -> Option<String> {
    match &node.value {
        Value::Number(value) => Some(exact(*value)),
        Value::Text(text) => Some(text.clone()),
        _ => None,
    }
}
