//! Random rules, set against a plain evaluation that stores every value and fuses nothing.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use phibench::internals::linalg::Stream;

use super::rule;
use crate::run::{assert_near, solve_one};

const SIZE: usize = 19;
const ITERATIONS: u64 = 6;
const PROBLEM: &str = r#"Formula(size: 19, operator: "atan(x[i]) + 0.1*i", g: L1(0.3))"#;
const VECTORS: [&str; 4] = ["u", "v", "w", "x"];

/// A vector, which keeps its value of F.
struct Vector(Vec<f64>, OnceCell<Rc<Vector>>);

#[derive(Clone)]
enum Value {
    Number(f64),
    Vector(Rc<Vector>),
}

fn vector(components: impl Iterator<Item = f64>) -> Value {
    Value::Vector(Rc::new(Vector(components.collect(), OnceCell::new())))
}

/// An operator's pattern, in which `A`, `B` and `C` stand for its operands; or else a name or a number.
#[derive(Clone)]
struct Tree(String, Vec<Tree>);

impl Tree {
    fn text(&self, name: &dyn Fn(&str) -> String) -> String {
        let operand = |letter: char| self.1.get("ABC".find(letter)?).map(|tree| format!("({})", tree.text(name)));
        if self.1.is_empty() {
            name(&self.0)
        } else {
            self.0.chars().map(|letter| operand(letter).unwrap_or(letter.into())).collect()
        }
    }
}

struct Maker {
    stream: Stream,
    /// The vectors that can be read so far.
    names: Vec<String>,
    /// Earlier vector expressions, which are used again so that some are shared.
    earlier: Vec<Tree>,
}

impl Maker {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.stream.uniform(0.0, choices.len() as f64) as usize].clone()
    }

    /// `kinds` has a `v` or an `s` for each operand.
    fn tree(&mut self, (pattern, kinds): (&str, &str), depth: usize) -> Tree {
        let operand = |kind| if kind == 'v' { self.vector(depth - 1) } else { self.number(depth - 1) };
        Tree(pattern.to_owned(), kinds.chars().map(operand).collect())
    }

    fn number(&mut self, depth: usize) -> Tree {
        if depth == 0 || self.pick(&[true, false]) {
            return Tree(self.pick(&["0.5", "1", "0.25", "1.5", "mu"]).to_owned(), Vec::new());
        }
        let form = self.pick(&[
            ("min(1, norm(A))", "v"),
            ("exp(-abs(dot(A, B)))", "vv"),
            ("A/(1 + B)", "ss"),
            ("A/n", "s"),
            ("A if even(n) else B", "ss"),
        ]);
        self.tree(form, depth)
    }

    fn vector(&mut self, depth: usize) -> Tree {
        match self.pick(&[0, 1, 2, 2, 2, 2, 2]) {
            1 if !self.earlier.is_empty() => return self.pick(&self.earlier.clone()),
            2 if depth > 0 => {}
            _ => return Tree(self.pick(&self.names.clone()), Vec::new()),
        }
        let form = self.pick(&[
            ("A + B", "vv"),
            ("A - B", "vv"),
            ("A - B", "vv"),
            ("A * B", "sv"),
            ("A/(1 + B)", "vs"),
            ("F(A)", "v"),
            ("F(A)", "v"),
            ("prox(A - B * C, B)", "vsv"),
            ("max(A, B)", "vv"),
            ("A if odd(n) else B", "vv"),
            ("A if n > 3 else B", "vv"),
        ]);
        let tree = self.tree(form, depth);
        self.earlier.extend((tree.text(&str::to_owned).len() < 80).then(|| tree.clone()));
        tree
    }
}

#[derive(Default)]
struct Plain {
    n: f64,
    /// By name.
    values: HashMap<String, Value>,
    /// The text of each name's line in this iteration, with the names in it written out.
    meanings: HashMap<String, String>,
    /// By such a text: the same expression twice in an iteration is one vector.
    computed: HashMap<String, Value>,
    counts: [u64; 2],
}

impl Plain {
    fn meaning(&self, tree: &Tree) -> String {
        tree.text(&|name| self.meanings.get(name).cloned().unwrap_or(name.to_owned()))
    }

    fn number(&mut self, tree: &Tree) -> f64 {
        let Value::Number(number) = self.value(tree) else { panic!("no number") };
        number
    }

    fn vector(&mut self, tree: &Tree) -> Rc<Vector> {
        let Value::Vector(vector) = self.value(tree) else { panic!("no vector") };
        vector
    }

    fn pairwise(&mut self, operands: &[Tree], formula: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let [a, b] = [&operands[0], operands.last().unwrap()].map(|tree| self.vector(tree));
        a.0.iter().zip(&b.0).map(|(&a, &b)| formula(a, b)).collect()
    }

    fn value(&mut self, tree: &Tree) -> Value {
        let meaning = self.meaning(tree);
        if let Some(value) = self.values.get(&tree.0).or(self.computed.get(&meaning)) {
            return value.clone();
        }
        let value = self.compute(tree);
        self.computed.insert(meaning, value.clone());
        value
    }

    fn compute(&mut self, Tree(pattern, operands): &Tree) -> Value {
        match pattern.as_str() {
            "mu" => Value::Number(1.0 / (1.0 + self.n)),
            "min(1, norm(A))" => {
                Value::Number(self.pairwise(operands, |a, b| a * b).iter().sum::<f64>().sqrt().min(1.0))
            }
            "exp(-abs(dot(A, B)))" => {
                Value::Number((-self.pairwise(operands, |a, b| a * b).iter().sum::<f64>().abs()).exp())
            }
            "A/n" => Value::Number(self.number(&operands[0]) / self.n),
            "A/(1 + B)" => match (self.value(&operands[0]), 1.0 + self.number(&operands[1])) {
                (Value::Number(a), b) => Value::Number(a / b),
                (Value::Vector(a), b) => vector(a.0.iter().map(|a| a / b)),
            },
            "A if even(n) else B" => self.value(&operands[self.n as usize % 2]),
            "A if odd(n) else B" => self.value(&operands[1 - self.n as usize % 2]),
            "A if n > 3 else B" => self.value(&operands[usize::from(self.n <= 3.0)]),
            "A + B" => vector(self.pairwise(operands, |a, b| a + b).into_iter()),
            "A - B" => vector(self.pairwise(operands, |a, b| a - b).into_iter()),
            "max(A, B)" => vector(self.pairwise(operands, f64::max).into_iter()),
            "A * B" => {
                let factor = self.number(&operands[0]);
                vector(self.vector(&operands[1]).0.iter().map(|b| factor * b))
            }
            "prox(A - B * C, B)" => {
                self.counts[1] += 1;
                let step = self.number(&operands[1]);
                vector(
                    self.pairwise(operands, |a, c| a - step * c)
                        .into_iter()
                        .map(|z| z.signum() * (z.abs() - 0.3 * step).max(0.0)),
                )
            }
            "F(A)" => {
                let of = self.vector(&operands[0]);
                let image = of.1.get_or_init(|| {
                    self.counts[0] += 1;
                    Rc::new(Vector(
                        (1..).zip(&of.0).map(|(i, x)| x.atan() + 0.1 * f64::from(i)).collect(),
                        OnceCell::new(),
                    ))
                });
                Value::Vector(Rc::clone(image))
            }
            number => Value::Number(number.parse().unwrap()),
        }
    }

    /// Each line gives its name at n + 1. Gives the last x.
    fn run(&mut self, lines: &[Tree]) -> Vec<f64> {
        let start = vector((1..=SIZE).map(|i| (i as f64).sin()));
        for name in VECTORS {
            self.values.extend([format!("{name}_n"), format!("{name}_{{n-1}}")].map(|name| (name, start.clone())));
        }
        for n in 1..=ITERATIONS {
            self.n = n as f64;
            self.computed.clear();
            for (name, line) in VECTORS.iter().zip(lines) {
                let (value, meaning) = (self.value(line), self.meaning(line));
                self.values.insert(format!("{name}_{{n+1}}"), value);
                self.meanings.insert(format!("{name}_{{n+1}}"), meaning);
            }
            for name in VECTORS {
                let next = self.values.remove(&format!("{name}_{{n+1}}")).unwrap();
                let now = self.values.insert(format!("{name}_n"), next).unwrap();
                self.values.insert(format!("{name}_{{n-1}}"), now);
            }
        }
        self.vector(&Tree("x_n".to_owned(), Vec::new())).0.clone()
    }
}

#[test]
fn a_compiled_rule_equals_its_plain_evaluation_in_values_and_counts() {
    let mut counted = 0;
    for seed in 1..=400 {
        let names = VECTORS.iter().flat_map(|name| [format!("{name}_n"), format!("{name}_{{n-1}}")]).collect();
        let mut maker = Maker { stream: Stream::new(seed), names, earlier: Vec::new() };
        let mut text = "given mu_n = 1/(1 + n)\n".to_owned();
        let mut lines = Vec::new();
        for name in VECTORS {
            let line = maker.vector(4);
            let starts = if name == "x" { String::new() } else { format!("{name}_0 = x_1, {name}_1 = x_1\n") };
            text += &format!("{starts}{name}_{{n+1}} = {}\n", line.text(&str::to_owned));
            maker.names.push(format!("{name}_{{n+1}}"));
            lines.push(line);
        }
        let mut plain = Plain::default();
        let expected = plain.run(&lines);
        let record =
            solve_one(PROBLEM, &rule(&text, ""), &format!(r#"start: "sin(i)", stop: (iterations: {ITERATIONS})"#));
        assert_eq!([record.summary.last.f_evals, record.summary.last.prox_evals], plain.counts, "{text}");
        let scale = expected.iter().fold(1.0, |scale: f64, x| scale.max(x.abs()));
        assert_near(&record.solution, &expected, 1e-10 * scale);
        counted += plain.counts[0];
    }
    assert!(counted > 4000);
}
