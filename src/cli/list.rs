//! `list`, and the manual's reference pages, from the declarations.

use super::arguments::Topic;
use crate::base::{bibliography, escape, markup};
use crate::operator::OPERATOR;
use crate::preset::{Axis, PRESET, builtin};
use crate::results::table::{Cell, Table, TableFormat};
use crate::schema::{FILE, Fallback, Kind, LAW, Param, Spec};
use crate::{method, problem, prox};

struct Page {
    text: String,
    is_markdown: bool,
}

pub fn text(topic: Option<Topic>, is_markdown: bool) -> String {
    let mut page = Page { text: String::new(), is_markdown };
    for topic in topic.map_or(vec![Topic::Presets, Topic::Problems, Topic::Methods], |topic| vec![topic]) {
        match topic {
            Topic::Presets => page.presets(),
            Topic::Problems => page.problems(),
            Topic::Methods => page.methods(),
            Topic::Format => page.format(),
            Topic::References => page.references(),
            Topic::Bibtex => page.text.extend(bibliography::works().map(|work| work.bibtex() + "\n")),
        }
    }
    page.text.trim_end().to_owned() + "\n"
}

impl Page {
    fn heading(&mut self, level: usize, title: &str) {
        self.text += &match (self.is_markdown, level) {
            (true, _) => format!("{} {title}\n\n", "#".repeat(level)),
            (false, 1) => format!("{}\n\n", title.to_uppercase()),
            (false, _) => format!("{title}\n"),
        };
    }

    fn paragraph(&mut self, text: &str) {
        self.text +=
            &if self.is_markdown { with_code(&escape::markdown(text)) + "\n\n" } else { format!("    {text}\n") };
    }

    fn table(&mut self, header: &[&str], rows: Vec<Vec<String>>) {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Cell::text).collect()).collect();
        let table = Table {
            grouping: None,
            key_columns: 0,
            caption: String::new(),
            header: header.iter().map(|&name| name.to_owned()).collect(),
            rows,
        };
        if !self.is_markdown {
            let plain = if table.rows.is_empty() { String::new() } else { table.plain() };
            self.text.extend(plain.lines().map(|line| format!("      {line}\n")));
            self.text += "\n";
        } else if !table.rows.is_empty() {
            self.text += &(with_code(&table.write(TableFormat::Markdown)) + "\n");
        }
    }

    fn presets(&mut self) {
        self.heading(1, "Built-in presets");
        for group in builtin::ALL.chunk_by(|a, b| a.group == b.group) {
            self.heading(2, group[0].group);
            self.table(
                &["name", "title"],
                group.iter().map(|builtin| vec![builtin.name.to_owned(), builtin.preset().title()]).collect(),
            );
        }
    }

    fn references(&mut self) {
        self.heading(1, "References");
        self.paragraph("The works that the methods and problems cite. `phibench list bibtex` writes them as BibTeX. Each DOI and arXiv number was found in print beside its work. The entries without one were not confirmed, so look those up before you cite them.");
        let row = |work: bibliography::Work| vec![work.citation.to_owned(), work.to_string()];
        self.table(&["cited as", "reference"], bibliography::works().map(row).collect());
    }

    fn problems(&mut self) {
        self.heading(1, "Problems");
        problem::ALL.iter().for_each(|family| self.spec(&family.spec, None));
        self.heading(2, "Every problem");
        self.params(problem::ALL[0].spec.shared.iter());
        self.choices("g: sets and penalties", prox::G);
        self.choices("Matrices, vectors and operators", OPERATOR);
        self.choices("Laws", LAW);
        self.choices("data", problem::ALL[0].spec.params[0].kind);
    }

    fn methods(&mut self) {
        self.heading(1, "Methods");
        self.paragraph("Most methods are shown as the rule that they are, which `phibench rule NAME` prints. In the others, x⁺ and x⁻ are the next and the last iterate, P_λ is the proximal map of λg, and Δ is the change since the last iteration.");
        self.paragraph("Under the formulas stands what the literature proves of the method. That always assumes that a solution exists, that g is convex, and that the parameters keep to the bounds which are marked \"in theory\". In a function space, \"converge\" means weakly, unless it says \"in norm\". A model wrote these sentences, mostly without the papers at hand, so look the theorem up before you cite it. Where a hunt can run the method, the tests look for a counterexample among the problems that its sentence names.");
        self.paragraph("A method whose source says \"as given by\" is known from that account, and not from its own paper. The inertial, Mann and viscosity methods without those words were read in their own.");
        self.text += if self.is_markdown { "" } else { "\n" };
        for family in method::ALL {
            let needs = family.needs.map(|need| format!("It needs {}.", need.words()));
            self.spec(
                &family.spec,
                needs.or(family.theory_needs.map(|need| format!("Its theory needs {}.", need.words()))),
            );
        }
    }

    fn format(&mut self) {
        self.heading(1, "The fields of a preset");
        self.spec(&PRESET, None);
        let kind = |name: &str| match PRESET.param(name).expect("the field is declared").kind {
            Kind::List(kind) | Kind::Map(kind) => *kind,
            kind => kind,
        };
        for (title, field) in
            [("stop", "stop"), ("start and previous", "start"), ("optimum", "optimum"), ("Metrics", "record")]
        {
            self.choices(title, kind(field));
        }
        self.choices("Ranges of a sweep", kind("sweep"));
        self.choices("A table", kind("tables"));
        self.choices("Costs", Axis::KIND);
        self.spec(&FILE, None);
        self.kinds_of("Figure", &kind("figures").calls());
        self.kinds_of("Claim", &kind("claims").calls());
    }

    /// The parameters that all have, and then each kind with its own.
    fn kinds_of(&mut self, noun: &str, specs: &[&Spec]) {
        let is_shared = |param: &&Param| specs.iter().all(|spec| spec.param(param.name).is_some());
        self.heading(2, &format!("Every {}", noun.to_lowercase()));
        self.params(specs[0].params.iter().filter(is_shared));
        for spec in specs {
            self.heading(2, &format!("{noun} {}(…)", spec.name));
            self.paragraph(&format!("{}.", spec.summary));
            self.params(spec.params.iter().filter(|param| !is_shared(param)));
        }
    }

    fn choices(&mut self, title: &str, kind: Kind) {
        self.heading(2, title);
        if let Kind::Record(spec) = kind {
            return self.params(spec.params.iter());
        }
        let row = |spec: &Spec| {
            if spec.name == FILE.name {
                return vec!["File(path)".to_owned(), "Read from a file".to_owned()];
            }
            let names: Vec<String> = spec
                .params
                .iter()
                .map(|param| format!("{}{}", param.name, if spec.is_positional { "" } else { ": …" }))
                .collect();
            let meanings: String =
                spec.params.iter().map(|param| format!("; {}: {}", param.name, param.meaning)).collect();
            let form =
                if names.is_empty() { spec.name.to_owned() } else { format!("{}({})", spec.name, names.join(", ")) };
            vec![form, format!("{}{meanings}", spec.summary)]
        };
        self.table(&["written", "meaning"], kind.offered().into_iter().map(row).collect());
    }

    fn spec(&mut self, spec: &'static Spec, needs: Option<String>) {
        self.heading(2, spec.name);
        let source = (!spec.source.is_empty()).then(|| format!("Source: {}.", spec.source));
        self.paragraph(
            &[format!("{}.", spec.summary)].into_iter().chain(needs).chain(source).collect::<Vec<_>>().join(" "),
        );
        let rule: String =
            method::rule::mathematics(spec).lines().map(|line| format!("    {}\n", markup::plain(line))).collect();
        self.text += &if self.is_markdown && !rule.is_empty() { rule + "\n" } else { rule };
        if let Some(proved) = method::what_is_proved(spec) {
            self.paragraph(&proved);
        }
        self.params(spec.params.iter());
    }

    fn params<'a>(&mut self, params: impl Iterator<Item = &'a Param<'a>>) {
        let row = |param: &Param| {
            let name = if param.symbol.is_empty() {
                param.name.to_owned()
            } else {
                format!("{} ({})", param.name, param.symbol)
            };
            let default = match param.fallback {
                Fallback::Required(_) => "required",
                Fallback::Optional(_) => "optional",
                Fallback::Default(text) => text,
            };
            let theory = param
                .theory
                .map(|theory| format!("; in theory {} {}", theory.relation, theory.bound))
                .unwrap_or_default();
            vec![name, default.to_owned(), values(param.kind) + &theory, param.meaning.to_owned()]
        };
        self.table(&["parameter", "default", "values", "meaning"], params.map(row).collect());
    }
}

/// Undoes the escaping of backticks. The declarations are our own text, in which they mark code.
fn with_code(markdown: &str) -> String {
    let mut text = String::new();
    for (place, piece) in markdown.split("\\`").enumerate() {
        // Markdown shows a backslash within code as it stands.
        text += &if place % 2 == 1 { format!("`{}`", piece.replace('\\', "")) } else { piece.to_owned() };
    }
    text
}

fn values(kind: Kind) -> String {
    match kind {
        Kind::Number(interval) => interval.to_string(),
        Kind::Schedule(interval) => format!("{interval}, may use n"),
        Kind::Count(interval) => format!("whole, ≥ {}", interval.low),
        Kind::Flag => "true or false".to_owned(),
        Kind::Text | Kind::Name | Kind::Code => "text".to_owned(),
        Kind::Path => "a path".to_owned(),
        Kind::Field | Kind::Fields => "a formula in x".to_owned(),
        Kind::Formula(names) => format!("a formula in {}", names.join(", ")),
        Kind::Vector(_) => "a vector".to_owned(),
        Kind::Matrix => "a matrix".to_owned(),
        Kind::Nameable(_) => "a list, or a map from names".to_owned(),
        Kind::Anything => "any value".to_owned(),
        Kind::Either(specs, other) => format!("{}; {}", values(*other), values(Kind::Choice(specs))),
        Kind::Choice(specs) => {
            let names: Vec<&str> = Kind::Choice(specs)
                .offered()
                .iter()
                .map(|spec| if spec.name.is_empty() { "(…)" } else { spec.name })
                .collect();
            if names.len() > 12 { format!("{}, …", names[..6].join(", ")) } else { names.join(", ") }
        }
        Kind::Record(_) => "(…)".to_owned(),
        Kind::List(_) => "[…]".to_owned(),
        Kind::Map(_) => "{…}".to_owned(),
    }
}
