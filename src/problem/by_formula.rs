//! An operator that a preset gives by formulas in x.

use crate::base::{Halt, Result};
use crate::formula::{Field, Mesh};
use crate::linalg::is_finite;
use crate::schema::{Args, Gives, Value};

#[derive(Clone)]
pub struct ByFormula {
    /// Such as "F".
    symbol: &'static str,
    /// One formula for all components, or one for each.
    fields: Vec<Field>,
    mesh: Option<Mesh>,
}

impl ByFormula {
    /// Reads the argument `name`, for an x of `size` components.
    pub fn read(args: &Args, name: &str, symbol: &'static str, size: usize, gives: Gives) -> Result<Self> {
        let formulas = match &args.get(name).value {
            Value::List(list) if list.len() == size => list,
            Value::List(list) => {
                return Err(args.error(name, format!("there are {} formulas, but `size` is {size}", list.len())));
            }
            _ => std::slice::from_ref(args.get(name)),
        };
        let (mut fields, mut numbers) = (Vec::new(), 0);
        for formula in formulas {
            let field = args.scope.field(formula, size, gives)?;
            numbers += field.numbers();
            Field::reserve(numbers)?;
            fields.push(field);
        }
        Ok(Self { symbol, fields, mesh: args.scope.mesh })
    }

    pub fn evaluate(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let share = x.len() / self.fields.len();
        for (place, (field, out)) in self.fields.iter_mut().zip(out.chunks_mut(share)).enumerate() {
            field.evaluate(x, place, out)?;
        }
        if !is_finite(out)
            && let Some(component) = out.iter().position(|value| value.is_nan())
            && is_finite(x)
            && !self.fields[component / share].overflows(x, component)?
        {
            let place = match self.mesh {
                Some(mesh) => format!("at t = {}", crate::base::text::short(mesh.node(component + 1), 6)),
                None => format!("of component {}", component + 1),
            };
            return Err(Halt::Undefined(format!(
                "{} is undefined here: the formula {place} is not a number",
                self.symbol
            )));
        }
        self.mesh.inspect(|mesh| mesh.to_vector(out));
        Ok(())
    }
}
