//! How each method was tuned, and what the ranking was made on.

use std::ops::RangeInclusive;

use super::field::Field;
use crate::base::markup;
use crate::base::text::{counted, grouped, short};
use crate::preset::{Axis, Plan};
use crate::results::table::{Cell, Table};
use crate::run::Results;
use crate::schema::Node;

fn span(seeds: RangeInclusive<u32>) -> String {
    if seeds.start() == seeds.end() {
        seeds.start().to_string()
    } else {
        format!("{} to {}", seeds.start(), seeds.end())
    }
}

/// The parameters that the preset itself gives a method.
fn values(method: &Node) -> String {
    let given = method.args().iter().filter(|arg| !["code", "file"].contains(&arg.name.as_str()));
    let words = given
        .map(|arg| format!("{} = {}", arg.name, arg.node.text().map_or_else(|| arg.node.to_string(), str::to_owned)));
    words.map(|words| crate::base::text::excerpt(&words)).collect::<Vec<_>>().join(", ")
}

fn caption(plan: &Plan, field: &Field) -> String {
    let Some((stop, target)) = plan.stop_of(0).ok().and_then(|stop| Some((stop, stop.target?))) else {
        return String::new();
    };
    let relative = if target.is_relative { " times its first value" } else { "" };
    let mut limits = vec![format!("{} iterations", grouped(stop.iterations))];
    limits.extend(stop.budget.map(|(cost, limit)| format!("{} {}", short(limit, 10), cost.label())));
    limits.extend(stop.seconds.map(|seconds| format!("{} s", short(seconds, 6))));
    let seeds = match (plan.fault_of_seeds(), plan.tuning_seeds()) {
        _ if !plan.depends_on_seed() => "Nothing in these runs is random.".to_owned(),
        (Some(fault), _) => format!("The results are of the seeds {}; {fault}.", span(plan.seeds())),
        (None, Some(_)) => format!("The results are of the seeds {}, which no tuning saw.", span(plan.seeds())),
        (None, None) => format!("The results are of the seeds {}.", span(plan.seeds())),
    };
    format!(
        "A run solves its problem at {} {} {}{relative}, within {}. {} There are {}. {seeds} The cost is a geometric mean.",
        markup::plain(target.metric.label()),
        target.side.symbol(),
        short(target.bound, 6),
        limits.join(" and "),
        field.price(),
        counted(plan.problems.len(), "problem"),
    )
}

pub fn account(results: &Results, cost: Axis) -> Table {
    let plan = &results.plan;
    let field = Field::new(results, cost, |_| true);
    let costs = field.costs(None);
    let row = |(entrant, curve): (usize, &&crate::preset::Curve)| {
        let mut row = vec![Cell::text(&curve.title)];
        row.extend(match plan.search_of(curve.method) {
            Some(search) => {
                let texts =
                    [search.cost.label(), &search.seeds.map(span).unwrap_or_default(), search.ranges, search.bounds]
                        .map(Cell::text);
                [Cell::count(search.trials)].into_iter().chain(texts).collect()
            }
            None => ["", if plan.is_tuned(curve.method) { "not recorded" } else { "untuned" }, "", "", ""]
                .map(Cell::text)
                .to_vec(),
        });
        row.push(Cell::text(values(plan.method_args(curve.method, &[]).node)));
        row.extend(
            [field.solved(entrant, None), field.entries(entrant, None).count()].map(|count| Cell::count(count as f64)),
        );
        row.push(costs.mean(entrant).map_or_else(|| Cell::text("–"), |mean| Cell::number(mean, 3)));
        row
    };
    let header =
        ["method", "trials", "tuned for", "on seeds", "ranges", "bounds", "values", "solved", "runs", cost.label()];
    Table {
        caption: caption(plan, &field),
        header: header.map(str::to_owned).to_vec(),
        rows: field.entrants.iter().enumerate().map(row).collect(),
        key_columns: 1,
        grouping: None,
    }
}
