//! Fingerprints of all that a run depends on, so that a finished run can be recognised.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::plan::RUN_FIELDS;
use super::source::with_slashes;
use super::{Plan, Preset, start};
use crate::base::{KeyText, Result};
use crate::metric::Metrics;
use crate::schema::{Node, python};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key(u128);

impl Key {
    pub fn of(text: impl Display) -> Self {
        Self(Sha256::digest(text.to_string()).iter().take(16).fold(0, |key, &byte| key << 8 | u128::from(byte)))
    }

    pub fn parse(text: &str) -> Option<Self> {
        u128::from_str_radix(text, 16).ok().filter(|_| text.len() == 32).map(Self)
    }
}

impl KeyText for Key {
    fn key_text(&self) -> String {
        format!("Key({})", self.0)
    }
}

impl Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:032x}", self.0)
    }
}

/// A plan's definitions with the contents of its files in place of their paths. Labels and order play no part.
#[derive(Debug)]
pub struct Inputs {
    /// The SHA-256 of each file, by its path in the preset. A module goes by a name such as "a.py imports b.py".
    pub files: BTreeMap<String, String>,
    /// The key of the whole preset, labels included.
    pub experiment: Key,
    problems: Vec<Key>,
    methods: Vec<Key>,
    /// One for each entry of `starts`, or else only one.
    starts: Vec<Key>,
    stopping: Key,
}

impl Inputs {
    /// Stands between the path of a Python file and that of a module, which starts at the file's folder.
    pub const IMPORTS: &str = " imports ";

    /// Nothing is built without this, so here Python that has not been allowed is refused.
    pub fn read(plan: &Plan) -> Result<Self> {
        let preset = &plan.preset;
        for call in python::calls_in(&preset.tree) {
            python::allowed_file(&preset.host, call, &preset.origin.folder).map_err(|error| preset.locate(error))?;
        }
        let mut files = BTreeMap::new();
        for node in plan.preset.paths() {
            let path = node.text().unwrap_or_default();
            let hash = preset.files.hash(&preset.origin.folder.join(path));
            files.insert(path.to_owned(), hash.map_err(|error| preset.locate(error.at(&node.span)))?);
        }
        let mut contents = files.clone();
        for path in python::calls_in(&preset.tree).into_iter().filter_map(|call| call.get(python::FILE.name)?.text()) {
            let imports = imports(preset, &preset.origin.folder.join(path))?;
            contents.insert(path.to_owned(), imports.iter().fold(files[path].clone(), |all, (_, hash)| all + hash));
            files.extend(imports.into_iter().map(|(module, hash)| (format!("{path}{}{module}", Self::IMPORTS), hash)));
        }
        let tree = plan.preset.tree_with_paths(|path| contents[path].clone());
        let entries = |field: &str| tree.entries_of(field).iter().map(|(_, node)| Key::of(node)).collect();
        let key = |nodes: &[Option<&Node>]| {
            Key::of(nodes.iter().map(|node| node.map(Node::to_string).as_deref().key_text()).collect::<String>())
        };
        let named_starts = tree.entries_of("starts").len();
        let of_start = |entry: usize| {
            let [start, previous] = start::points(&tree, (named_starts > 0).then_some(entry));
            key(&[start, previous, tree.get("optimum")])
        };
        // Stored runs have keys in which `trace_rows` has no place, so it counts only where it is given.
        let is_in_key = |name: &&str| *name != "trace_rows" || tree.get(name).is_some();
        let run_fields: Vec<_> = RUN_FIELDS.into_iter().filter(is_in_key).map(|name| tree.get(name)).collect();
        Ok(Self {
            experiment: Key::of(&tree),
            problems: entries("problems"),
            methods: entries("methods"),
            starts: (0..named_starts.max(1)).map(of_start).collect(),
            stopping: key(&run_fields),
            files,
        })
    }

    /// The key of a job's problem.
    pub fn problem_key(&self, plan: &Plan, job: usize) -> Key {
        let problem = plan.instances[plan.jobs[job].instance].problem;
        Key::of(format_args!(
            "{} {} {}",
            self.problems[problem],
            values(plan, job, &plan.problems[problem].uses),
            plan.data_of(job).1.key_text()
        ))
    }

    /// The key of a job's problem and starting points.
    pub fn instance_key(&self, plan: &Plan, job: usize) -> Key {
        let uses = plan.instance_uses(plan.instances[plan.jobs[job].instance].problem);
        Key::of(format_args!(
            "{} {} {} {}",
            self.problem_key(plan, job),
            self.starts[plan.variables.start(plan.jobs[job].combination).unwrap_or(0)],
            values(plan, job, &uses),
            plan.jobs[job].seed
        ))
    }

    /// The key of a job's method, with the values of its variables.
    pub fn method_key(&self, plan: &Plan, job: usize) -> Key {
        let method = plan.jobs[job].method;
        Key::of(format_args!("{} {}", self.methods[method], values(plan, job, &plan.methods[method].uses)))
    }

    /// The key of a run that traces these metrics and coordinates. It differs from one version of phibench to the next.
    pub fn run_key(&self, plan: &Plan, job: usize, metrics: &Metrics, coordinates: &[usize]) -> Key {
        let method = plan.jobs[job].method;
        let version = env!("CARGO_PKG_VERSION");
        let instance = self.instance_key(plan, job);
        let values = values(plan, job, &plan.methods[method].uses);
        Key::of(format_args!(
            "{version} {instance} {} {values} {} {} {} {}",
            self.methods[method],
            self.stopping,
            metrics.key_text(),
            coordinates.key_text(),
            // Runs that were timed side by side must not be kept for a figure of times.
            plan.shows_times()
        ))
    }
}

/// The path from a Python file's folder, and the hash, of each module that is followed. This runs the file.
fn imports(preset: &Preset, file: &Path) -> Result<Vec<(String, String)>> {
    let imports = match python::program(&preset.host, &preset.files, file) {
        Err(error) if error.is_cancelled() => return Err(error),
        // Its error is for the runs that use it, since the others can go on.
        program => program.map(|program| program.imports.clone()).unwrap_or_default(),
    };
    let resolved = file.canonicalize().unwrap_or_default();
    let from_folder = |module: &Path| {
        let path = resolved.parent().and_then(|folder| module.strip_prefix(folder).ok()).unwrap_or(module);
        with_slashes(&path.to_string_lossy(), std::path::MAIN_SEPARATOR)
    };
    Ok(imports.into_iter().map(|(module, hash)| (from_folder(&module), hash)).collect())
}

fn values(plan: &Plan, job: usize, places: &[usize]) -> String {
    let values = plan.variables.values(plan.jobs[job].combination);
    let numbers = places.iter().filter(|&&place| plan.variables.naming(place).is_none());
    let mut pairs: Vec<String> =
        numbers.map(|&place| format!("{}={} ", plan.variables.names[place], values[place].key_text())).collect();
    pairs.sort();
    pairs.concat()
}
