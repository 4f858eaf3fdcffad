//! The ranking's table.

use std::collections::BTreeSet;

use super::field::{COUNTS, Ending, Field};
use super::{caveats, ends, number};
use crate::base::text::counted;
use crate::preset::Axis;
use crate::results::paired::Costs;
use crate::results::statistics::performance_ratios;
use crate::results::table::{Cell, Table};
use crate::run::Results;

/// The factors at which the table reads the performance profile.
const FACTORS: [f64; 3] = [2.0, 4.0, 10.0];

/// Among more entrants, as in a fine sweep, the pairs are too many to test each.
const MOST_PAIRED: usize = 200;

pub(super) struct Standings {
    pub costs: Costs,
    /// The entrants from the first to the last.
    pub order: Vec<usize>,
    /// By entrant. None for one that cannot be ranked by this cost.
    pub ranks: Vec<Option<usize>>,
}

/// For each score, 1 and the number of lower ones.
fn places(scores: &[Option<f64>]) -> Vec<usize> {
    let mut sorted: Vec<f64> = scores.iter().flatten().copied().collect();
    sorted.sort_by(f64::total_cmp);
    scores.iter().map(|score| 1 + sorted.partition_point(|other| Some(*other) < *score)).collect()
}

impl Standings {
    pub fn of(field: &Field) -> Self {
        let costs = field.costs(None);
        let mut order: Vec<usize> = (0..field.entrants.len()).collect();
        let scores: Vec<Option<f64>> =
            order.iter().map(|&entrant| Some(costs.ratio_to_best(entrant)?.value())).collect();
        let shared = if scores.len() > MOST_PAIRED { places(&scores) } else { costs.ranks() };
        let ranks: Vec<Option<usize>> = order.iter().map(|&entrant| scores[entrant].map(|_| shared[entrant])).collect();
        let key = |entrant: usize| (ranks[entrant].unwrap_or(usize::MAX), scores[entrant]);
        order.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).expect("a ratio is a number"));
        Self { costs, order, ranks }
    }

    /// The first of the others.
    pub fn best_rival(&self, is_rival: impl Fn(usize) -> bool) -> Option<usize> {
        self.order.iter().copied().find(|&other| is_rival(other) && self.ranks[other].is_some())
    }
}

impl Field<'_> {
    /// That an entrant takes part on only some of the problems, if so.
    pub(super) fn partiality(&self, entrant: usize) -> Option<String> {
        let problems = |entrant: Option<usize>| {
            let heats = self.heats.iter().filter(|heat| entrant.is_none_or(|entrant| heat.entries[entrant].is_some()));
            heats.map(|heat| self.plan.instances[heat.instance].problem).collect::<BTreeSet<_>>().len()
        };
        let [own, all] = [Some(entrant), None].map(problems);
        (own < all).then(|| format!("on the {own} of {all} problems with an L"))
    }
}

fn remark(field: &Field, standings: &Standings, entrant: usize) -> String {
    let plan = field.plan;
    let is_any_tuned = (0..plan.methods.len()).any(|method| plan.is_tuned(method));
    let short = field.entries(entrant, None).filter(|entry| entry.ending == Ending::StoppedShort).count();
    let remarks = [
        (is_any_tuned && !plan.is_tuned(field.entrants[entrant].method)).then(|| "untuned".to_owned()),
        field.partiality(entrant),
        (short > 0).then(|| format!("{} stopped on a small step, far from a solution", counted(short, "run"))),
        field.flattery(entrant, standings.best_rival(|other| other != entrant).unwrap_or(entrant), None),
    ];
    remarks.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

fn caption(field: &Field) -> String {
    let plan = field.plan;
    let all: usize = plan.instances.iter().map(|instance| instance.repetitions()).sum();
    let so_far = if field.heats.len() < all { format!(" so far, of {all}") } else { String::new() };
    let rank = if field.entrants.len() > MOST_PAIRED {
        "Among so many methods, a rank is only the place by the first ratio, and may be chance."
    } else {
        "A rank is 1 and the number of methods that surely cost less."
    };
    let mut sentences = vec![
        format!("Ranking by {}, on {} of each method{so_far}.", field.cost.label(), counted(field.heats.len(), "run")),
        field.price(),
        format!(
            "The ratios are geometric means, to the best method of each run and to the first of this table. Each has a \
             paired 95% interval, from a bootstrap over the {}. {rank} \
             The columns from \"best on\" to \"within 10×\" are the performance profile.",
            field.units()
        ),
    ];
    sentences.extend(plan.fault_of_seeds().map(|fault| format!("It is provisional: {fault}.")));
    sentences.extend(
        (0..plan.methods.len())
            .all(|method| !plan.is_tuned(method))
            .then(|| "No method is recorded as tuned.".to_owned()),
    );
    sentences.extend(caveats(plan).into_iter().map(str::to_owned));
    sentences.join(" ")
}

pub fn table(results: &Results, cost: Axis) -> Table {
    let field = Field::new(results, cost, |_| true);
    let standings = Standings::of(&field);
    let profile = performance_ratios(&field.charged(f64::INFINITY), field.entrants.len());
    let row = |&entrant: &usize| {
        let within = |factor: f64| Cell::count(profile[entrant].partition_point(|&ratio| ratio <= factor) as f64);
        let to_best = standings.costs.ratio_to_best(entrant);
        let to_first = standings.costs.ratio(entrant, standings.order[0]);
        let rank = standings.ranks[entrant].map_or_else(|| Cell::text("–"), |rank| Cell::count(rank as f64));
        let mut row =
            vec![rank, Cell::text(&field.entrants[entrant].title), Cell::count(field.solved(entrant, None) as f64)];
        row.extend([number(to_best.as_ref().map(|ratio| ratio.value())), within(1.0)]);
        row.extend(FACTORS.map(within));
        row.push(Cell::count(field.entries(entrant, None).count() as f64));
        // No method costs less than the best.
        row.extend(ends(to_best.as_ref(), 1.0));
        row.push(number(to_first.as_ref().map(|ratio| ratio.value())));
        row.extend(ends(to_first.as_ref(), 0.0));
        row.extend(field.counts(entrant, None).map(|count| count.map_or_else(Cell::default, Cell::count)));
        row.push(Cell::text(remark(&field, &standings, entrant)));
        row
    };
    let mut header = ["rank", "method", "solved", "cost/best", "best on"].map(str::to_owned).to_vec();
    header.extend(FACTORS.map(|factor| format!("within {factor}×")));
    header.extend(["runs", "best low", "best high", "cost/first", "first low", "first high"].map(str::to_owned));
    header.extend(COUNTS.map(|count| count.label().to_owned()));
    header.push("remark".to_owned());
    Table {
        caption: caption(&field),
        header,
        rows: standings.order.iter().map(row).collect(),
        key_columns: 2,
        grouping: None,
    }
}
