//! The paragraphs that say what was solved, by which methods, and until when. They state only what the preset has.

use super::values::{as_mathematics, citation, equation, mathematics, prose, settings, value};
use super::{Algorithm, Example};
use crate::base::label;
use crate::base::text::{duration, grouped, joined};
use crate::formula::Expr;
use crate::method::rule;
use crate::metric::Metric;
use crate::preset::{PRESET, Plan, Side};
use crate::prox;
use crate::schema::{Args, Kind, Node, Param, Value, python};

/// A summary of a problem ends by naming its own start.
const OWN_START: &str = " start ";

fn itemized(items: &[String]) -> String {
    let lines: String = items.iter().map(|item| format!("  \\item\\relax {item}\n")).collect();
    format!("\\begin{{itemize}}\\raggedright\n{lines}\\end{{itemize}}\n")
}

fn number(value: f64) -> String {
    Expr::Number(value).latex()
}

fn label_of(key: &Node) -> String {
    label::latex(key.text().unwrap_or_default())
}

/// The parameters of a problem or a method, with those that a rule or a script declares, and what else it is given.
fn parameters(args: &Args, is_left_out: impl Fn(&Param) -> bool) -> Vec<String> {
    let script = args.spec.is_user_defined().then(|| rule::declarations(args).ok().flatten()).flatten();
    let declared = script.iter().flat_map(|script| &script.parameters).map(|declared| declared.param());
    let mut params: Vec<Param> = args.spec.declared().copied().collect();
    params.extend(declared);
    let others = args.node.args().iter().filter(|arg| params.iter().all(|param| param.name != arg.name));
    params.extend(others.map(|arg| Param::optional(&arg.name, Kind::Anything, "", "")).collect::<Vec<_>>());
    settings(args.node, params.into_iter().filter(|param| !is_left_out(param)))
}

/// What a problem's summary says, and the start that it names.
fn summary<'a>(args: &Args<'a>) -> (String, Option<&'a str>) {
    let summary = args.spec.summary;
    let (about, start) = summary.rsplit_once(OWN_START).map_or((summary, None), |(about, start)| (about, Some(start)));
    let about = about.trim_end_matches([',', ';']).trim_end_matches("no L").trim_end_matches([',', ';', ' ']);
    // What speaks of a preset's fields means nothing in a paper.
    let clauses: Vec<&str> = about
        .split("; ")
        .enumerate()
        .filter(|(place, clause)| *place == 0 || !clause.contains('`'))
        .map(|(_, clause)| clause)
        .collect();
    let about = if about.starts_with("Your own") { String::new() } else { format!(" {}.", prose(&clauses.join("; "))) };
    (about, start.and_then(|start| start.split(';').next()))
}

/// F as the user has typed it.
fn typed_operator(args: &Args) -> Vec<String> {
    let Some(node) =
        args.node.get("operator").filter(|_| matches!(args.spec.kind_of("operator"), Some(Kind::Field | Kind::Fields)))
    else {
        return Vec::new();
    };
    match &node.value {
        Value::List(components) => {
            (1..).zip(components).map(|(i, node)| equation(&format!("F_{{{i}}}(x)"), node, Kind::Field)).collect()
        }
        _ if args.has("size") => vec![equation("F_{i}(x)", node, Kind::Field)],
        _ => vec![equation("(Fx)(t)", node, Kind::Field)],
    }
}

/// The usual sets and penalties in LaTeX. Each `[name]` stands for the value of that parameter.
const TERMS: [(&str, &str); 9] = [
    ("Orthant", r"\{x : x \ge 0\}"),
    ("Box", r"\{x : [low] \le x \le [high]\}"),
    ("Ball", r"\{x : \lVert x\rVert \le [radius]\}"),
    ("Ball", r"\{x : \lVert x - ([centre])\rVert \le [radius]\}"),
    ("Simplex", r"\{x \ge 0 : \sum_i x_i = [total]\}"),
    ("L1Ball", r"\{x : \lVert x\rVert_1 \le [radius]\}"),
    ("Halfspace", r"\{x : \langle [normal], x\rangle \le [bound]\}"),
    ("L1", r"([weight])\lVert x\rVert_1"),
    ("L2", r"([weight])\lVert x\rVert"),
];

/// None unless it is among the usual ones, and all of its values are short enough to stand in a formula.
fn usual_term(g: &Args) -> Option<String> {
    let fill = |template: &str| {
        g.node.args().iter().try_fold(template.to_owned(), |text, arg| {
            let (hole, source) = (format!("[{}]", arg.name), as_mathematics(&arg.node, g.spec.kind_of(&arg.name)?)?);
            let needs_brackets = source.contains(['+', '-']) && !source.starts_with('(');
            let text = if needs_brackets { text } else { text.replace(&format!("({hole})"), &hole) };
            text.contains(&hole).then(|| text.replace(&hole, &source))
        })
    };
    TERMS.iter().filter(|term| term.0 == g.name()).find_map(|term| fill(term.1))
}

fn set_or_penalty(args: &Args, param: &Param) -> Option<String> {
    let g = args.has(param.name).then(|| args.call(param.name))?;
    let (name, is_set) =
        (mathematics(if param.symbol.is_empty() { param.name } else { param.symbol }), g.spec.group == "Sets");
    Some(match usual_term(&g) {
        _ if g.name() == "Free" => " There is no constraint on $x$.".to_owned(),
        Some(set) if is_set && name == "$g$" => format!(" The feasible set is ${set}$."),
        Some(term) => format!(" The {} {name} is ${term}$.", if is_set { "set" } else { "penalty" }),
        None => format!(" The term {name} is {}. {}.", value(g.node, param.kind), prose(g.spec.summary)),
    })
}

impl Example {
    fn problem(&mut self, plan: &Plan, place: usize) -> String {
        let args = plan.problem_args(place, &[]);
        self.sources.push(args.spec.source.to_owned());
        let mut text = format!("\\paragraph{{{}.}}", label::latex(plan.problems[place].label.trim_end_matches('.')));
        text += &summary(&args).0;
        let mesh =
            plan.instances.iter().find(|instance| instance.problem == place).and_then(|instance| plan.mesh(instance));
        if let Some([from, to]) = mesh.map(|mesh| mesh.interval.map(number)) {
            text += &format!(
                " The space is $L^2({from}, {to})$, whose functions are held at the midpoints of equal cells."
            );
        }
        let citation = citation(args.spec.source);
        if !citation.is_empty() {
            text += &format!(" See{citation}.");
        }
        let operator = typed_operator(&args);
        let is_typed = !operator.is_empty();
        let lines: Vec<String> = args.spec.rule.lines().map(mathematics).chain(operator).collect();
        if !lines.is_empty() {
            text += &format!(" It has\n\\begin{{center}}\n{}.\n\\end{{center}}\n", lines.join(",\\\\\\relax\n"));
        }
        let is_term = |param: &Param| param.kind.offers_the_same_as(prox::G);
        let given = parameters(&args, |param| {
            is_term(param) || is_typed && param.name == "operator" || mesh.is_some() && param.name == "interval"
        });
        if !given.is_empty() {
            text += &format!(" We take {}.", joined(&given));
        }
        text.extend(
            args.spec.declared().filter(|param| is_term(param)).filter_map(|param| set_or_penalty(&args, param)),
        );
        let tree = &plan.preset.tree;
        if tree.get("start").is_none() && tree.get("starts").is_none() {
            text += &match summary(&args).1 {
                Some(start) if start.contains('=') => format!(" The start is {}.", mathematics(start)),
                Some("uniform") => " The start gives each strategy the same weight.".to_owned(),
                Some(start) if start.parse::<f64>().is_ok() => {
                    format!(" Each component of the start $x_1$ is ${start}$.")
                }
                Some(start) => format!(" The start is {}.", mathematics(&format!("x_{{1}} = {start}"))),
                None => " The start is the problem's own.".to_owned(),
            };
        }
        text + "\n\n"
    }

    fn method(&mut self, plan: &Plan, place: usize) -> String {
        let args = plan.method_args(place, &[]);
        let title = plan.title_of_method(place);
        let is_rule = args.name() == rule::NAME;
        let (what, source) = match is_rule.then(|| rule::load(&args).ok()).flatten() {
            Some(rule) => {
                let algorithm = Algorithm::of(&rule, title);
                let reference = format!("Algorithm~\\ref{{{}}}", algorithm.label);
                self.algorithms.push(algorithm);
                (reference, rule.source().to_owned())
            }
            None if is_rule => ("a rule whose file has changed or is gone".to_owned(), String::new()),
            None if args.name() == python::NAME => ("a method written in Python".to_owned(), String::new()),
            None if args.spec.is_user_defined() => ("a method written in Lua".to_owned(), String::new()),
            None => (prose(&args.spec.words()), args.spec.source.to_owned()),
        };
        let given = parameters(&args, |param| args.spec.is_user_defined() && ["file", "name"].contains(&param.name));
        let with = if given.is_empty() { String::new() } else { format!(", with {}", joined(&given)) };
        let text = if label::latex(title) == what { what } else { format!("{}: {what}", label::latex(title)) };
        let text = format!("{text}{}{with}.", citation(&source));
        self.sources.push(source);
        text
    }

    /// Writes the paragraphs, and notes the works and the rules that they refer to.
    pub(super) fn describe(&mut self, plan: &Plan) {
        let methods: Vec<String> = (0..plan.methods.len()).map(|place| self.method(plan, place)).collect();
        let methods =
            format!("\\paragraph{{Methods.}} We compare the following.\n{}{}", itemized(&methods), tuning(plan));
        // Worst cases and maps need no problem, and the one that stands in is nothing to report.
        if plan.preset.leaves_out("problems") {
            self.text = methods;
            return;
        }
        let problems: String = (0..plan.problems.len()).map(|place| self.problem(plan, place)).collect();
        self.text = format!(
            "{problems}{}{methods}\n\n\\paragraph{{Runs.}} {}{}{}",
            instances(plan),
            stopping(plan),
            definitions(plan),
            seeds(plan)
        );
    }
}

fn tuning(plan: &Plan) -> String {
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for method in 0..plan.methods.len() {
        let how = match plan.search_of(method) {
            Some(search) => {
                let seeds = search.seeds.map_or(String::new(), |seeds| match seeds.into_inner() {
                    (first, last) if first == last => format!(" on the seed {first}"),
                    (first, last) => format!(" on the seeds {first} to {last}"),
                });
                let most = (0..plan.methods.len())
                    .filter_map(|other| plan.search_of(other))
                    .map(|other| other.trials)
                    .fold(0.0, f64::max);
                format!("tuned for the least cost in {}, in at most {most} trials{seeds}", prose(search.cost.label()))
            }
            None if plan.is_tuned(method) => "tuned alike".to_owned(),
            None => "set as listed, and no tuning of them is recorded".to_owned(),
        };
        let title = label::latex(plan.title_of_method(method));
        match groups.iter_mut().find(|group| group.0 == how) {
            Some(group) => group.1.push(title),
            None => groups.push((how, vec![title])),
        }
    }
    let sentence = |(how, titles): &(String, Vec<String>)| match groups.len() {
        1 => format!("The parameters were {how}."),
        _ => format!("The parameters of {} were {how}.", joined(titles)),
    };
    groups.iter().map(sentence).collect::<Vec<_>>().join(" ")
}

/// The starts, the cases and the sweeps.
fn instances(plan: &Plan) -> String {
    let tree = &plan.preset.tree;
    let start = PRESET.param("start").expect("a preset has that field").kind;
    let points = |pair: [Option<&Node>; 2]| {
        let point = |(symbol, node): (&str, Option<&Node>)| Some(equation(symbol, node?, start));
        joined(&["x_{1}", "x_{0}"].into_iter().zip(pair).filter_map(point).collect::<Vec<_>>())
    };
    let mut text = String::new();
    let named = |(place, (key, _)): (usize, &(Node, Node))| {
        format!("{}: {}.", label_of(key), points(crate::preset::start_points(tree, Some(place))))
    };
    let starts: Vec<String> = tree.entries_of("starts").iter().enumerate().map(named).collect();
    match points(crate::preset::start_points(tree, None)) {
        _ if !starts.is_empty() => text += &format!("Each method runs from these starts.\n{}", itemized(&starts)),
        given if !given.is_empty() => text += &format!("Each method starts from {given}.\n"),
        _ => {}
    }
    let variable = |key: &Node| Expr::Name(key.text().unwrap_or_default().to_owned()).latex();
    let case = |case: &Node| {
        let setting = |(key, node): &(Node, Node)| format!("${} = {}", variable(key), &value(node, Kind::NUMBER)[1..]);
        joined(&case.entries().iter().map(setting).collect::<Vec<_>>()) + "."
    };
    let named = tree.entries_of("cases").iter().map(|(key, node)| format!("{}: {}", label_of(key), case(node)));
    let cases: Vec<String> = named.chain(tree.items_of("cases").iter().map(case)).collect();
    if !cases.is_empty() {
        text += &format!("We take these cases.\n{}", itemized(&cases));
    }
    for (key, _) in tree.entries_of("sweep") {
        let values = plan.variables.swept(key.text().unwrap_or_default());
        text += &format!("The variable ${}$ takes {}.\n", variable(key), swept_values(values));
    }
    if text.is_empty() { text } else { format!("\\paragraph{{Instances.}} {text}\n") }
}

/// All of a short sweep, and the extent of a long one.
fn swept_values(values: &[f64]) -> String {
    const MOST_LISTED: usize = 20;
    let written = |&value: &f64| format!("${}$", number(value));
    if values.len() <= MOST_LISTED {
        return joined(&values.iter().map(written).collect::<Vec<_>>());
    }
    let [least, most] = [f64::min, f64::max].map(|pick| written(&values.iter().copied().fold(f64::NAN, pick)));
    format!("{} values from {least} to {most}", grouped(values.len() as u64))
}

fn stopping(plan: &Plan) -> String {
    let variables = plan.variables.bound(0);
    let Ok(stop) = plan.stop(&variables) else { return String::new() };
    let written = plan.preset.args(&[]).get("stop");
    // A bound may be a formula in the variables, and is then given as that.
    let given =
        |name: &str| written.get(name).filter(|node| node.text().is_some()).map(|node| value(node, Kind::NUMBER));
    let mut limits = vec![format!("{} iterations", given("iterations").unwrap_or(grouped(stop.iterations)))];
    limits.extend(stop.seconds.map(|seconds| given("seconds").map_or(prose(&duration(seconds)), |time| time + " s")));
    limits.extend(stop.budget.map(|(cost, limit)| format!("${}$ {}", number(limit), prose(cost.label()))));
    let limits = limits.join(" or ");
    let Some(target) = stop.target else { return format!("A run ends after {limits}.") };
    let (name, relation) = if target.side == Side::Below { ("below", "most") } else { ("above", "least") };
    let own = plan.preset.tree.entries_of("metrics").iter().find(|(key, _)| key.text() == Some(target.metric.column()));
    let meaning = match own.filter(|_| target.metric.is_own()) {
        Some((_, formula)) => format!(", which is {},", value(formula, Kind::Field)),
        None => {
            target.metric.definition().map_or(String::new(), |formula| format!(", which is {},", mathematics(formula)))
        }
    };
    let measure = label::with_mathematics(target.metric.label());
    format!(
        "A run has converged when {}{}{meaning} is at {relation} {}{}. Otherwise it ends after {limits}.",
        if measure.starts_with('$') { "" } else { "the " },
        label::latex(&measure),
        value(written.get(name).expect("a target has its bound"), Kind::NUMBER),
        if target.is_relative { " times its first value" } else { "" },
    )
}

/// What the figures' measures are, as far as the stopping rule has not said so.
fn definitions(plan: &Plan) -> String {
    let stopped_on = plan.stop(&plan.variables.bound(0)).ok().and_then(|stop| stop.target).map(|target| target.metric);
    let is_plotted = |metric| plan.figure_kinds().any(|kind| kind.plotted_metric() == Some(metric));
    let mut text = String::new();
    for (metric, name) in [(Metric::NaturalResidual, "The natural residual"), (Metric::Dn, "The measure $D_n$")] {
        if is_plotted(metric) && stopped_on != Some(metric) {
            text += &format!(" {name} is {}.", mathematics(metric.definition().unwrap_or_default()));
        }
        text += &match metric {
            _ if !is_plotted(metric) && stopped_on != Some(metric) => String::new(),
            Metric::Dn => {
                " There $v_n$ is the point that an iteration steps from, and $w_n$ its auxiliary point.".to_owned()
            }
            _ => format!(" We take {}.", equation("t", plan.preset.args(&[]).get("residual_step"), Kind::NUMBER)),
        };
    }
    text
}

fn seeds(plan: &Plan) -> String {
    let (first, last) = plan.seeds().into_inner();
    match (plan.depends_on_seed(), first == last) {
        (false, true) => String::new(),
        (true, true) => format!(" Random numbers come from the Mersenne Twister with the seed {first}."),
        (_, false) => format!(" Each run is repeated with the seeds {first} to {last} of the Mersenne Twister."),
    }
}
