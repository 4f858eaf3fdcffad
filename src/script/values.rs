//! What a preset gives a script's parameters: numbers, flags, vectors and matrices.

use std::sync::Arc;

use mlua::Lua;

use super::matrix::Matrix;
use super::parameters::{Declared, Form};
use super::vector::Vector;
use crate::base::Result;
use crate::data::{Request, Wanted};
use crate::formula::Schedule;
use crate::linalg::Stream;
use crate::operator::{self, LinearMap};
use crate::schema::{self, Args, Kind, Node, Scope, Value};

#[derive(Clone)]
pub enum Given {
    Number(Schedule),
    Flag(bool),
    Vector(Arc<[f64]>),
    Matrix(LinearMap),
}

impl Given {
    pub(super) fn to_lua(&self, lua: &Lua) -> mlua::Result<mlua::Value> {
        match self {
            Self::Number(schedule) => lua.pack(schedule.at(1.0)),
            Self::Flag(flag) => lua.pack(*flag),
            Self::Vector(vector) => lua.pack(Vector::copy_of(lua, vector)?),
            Self::Matrix(map) => lua.pack(Matrix::new(map.clone())),
        }
    }

    /// Roughly the multiplications in a product with it.
    pub fn work(&self) -> usize {
        if let Self::Matrix(map) = self { map.work() } else { 0 }
    }
}

impl Declared {
    /// Its value, if that is a number: the preset's, or else the default.
    pub fn number(&self, args: &Args, may_vary: bool) -> Result<Option<Schedule>> {
        let param = self.param();
        let kind = if may_vary { Kind::Schedule(param.interval()) } else { Kind::Number(param.interval()) };
        match (args.node.get(&self.name), &self.default) {
            (Some(node), _) if args.is_number(&self.name) => args.scope.schedule(node, kind, &self.name).map(Some),
            (None, Some(default)) if !matches!(self.kind, Kind::Flag) => {
                let mut node = schema::parse(default)?;
                node.span = args.node.span.clone();
                // A default sees no variables: the preset could not know that the method depends on them.
                Scope { variables: &[], ..args.scope }.schedule(&node, kind, &self.name).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub(super) fn given(&self, args: &Args, may_vary: bool, stream: &mut Stream) -> Result<Given> {
        let name = &self.name;
        let given = match (self.number(args, may_vary)?, args.node.get(name)) {
            (Some(number), _) => Given::Number(number),
            (None, None) if let Some(flag) = &self.default => Given::Flag(flag == "true"),
            (None, None) => return Err(args.error(name, format!("the script needs a value for `{name}`"))),
            (None, Some(Node { value: Value::Flag(flag), .. })) => Given::Flag(*flag),
            (None, Some(node)) => self.array(args, node, stream)?,
        };
        match (self.form, &given) {
            (Form::Any, _) | (Form::Vector, Given::Vector(_)) | (Form::Matrix, Given::Matrix(_)) => Ok(given),
            (Form::Vector, _) => Err(args.error(name, format!("the script takes a vector for `{name}`"))),
            (Form::Matrix, _) => Err(args.error(name, format!("the script takes a matrix for `{name}`"))),
        }
    }

    /// One row or column makes a vector, unless the script asks for a matrix.
    fn array(&self, args: &Args, node: &Node, stream: &mut Stream) -> Result<Given> {
        let is_list_of_numbers =
            matches!(&node.value, Value::List(items) if items.iter().all(|item| item.items().is_empty()));
        if is_list_of_numbers {
            return Ok(Given::Vector(args.scope.numbers(node, &self.name)?.into()));
        }
        let is_array = Kind::Matrix.calls().iter().any(|spec| spec.name == node.name());
        if !is_array || self.form == Form::Matrix {
            return operator::of_node(args, node, &self.name, stream).map(Given::Matrix);
        }
        let wanted = if self.form == Form::Vector { Wanted::Vector } else { Wanted::Matrix };
        let matrix = args.call(&self.name).array(Request::of(wanted), stream)?;
        Ok(match matrix.shape() {
            (1, _) | (_, 1) => Given::Vector(matrix.into_entries().into()),
            _ => Given::Matrix(operator::stored(matrix)),
        })
    }
}
