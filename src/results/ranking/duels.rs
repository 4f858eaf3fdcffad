//! A method of the user's own against its rivals, on each instance and over all.

use super::field::Field;
use super::standings::Standings;
use super::{ends, in_words};
use crate::base::text::{duration, listed};
use crate::preset::Axis;
use crate::results::paired::Costs;
use crate::results::table::{Cell, Table};
use crate::run::Results;

const MOST_NAMED: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Wins,
    Loses,
    Open,
}

/// An entrant against the best of its rivals.
struct Duel<'a> {
    field: &'a Field<'a>,
    costs: &'a Costs,
    /// None for all instances together.
    instance: Option<usize>,
    own: usize,
    rival: usize,
}

impl Field<'_> {
    /// The entrants of the other methods.
    fn rivals(&self, own: usize) -> impl Iterator<Item = usize> {
        (0..self.entrants.len()).filter(move |&other| self.entrants[other].method != self.entrants[own].method)
    }
}

impl Duel<'_> {
    /// To win, it must surely cost less than every rival, and nothing may cast doubt on that.
    fn verdict(&self) -> (Outcome, String) {
        let Self { field, costs, instance, own, rival } = *self;
        let flattery = field.flattery(own, rival, instance);
        let Some((ours, theirs)) = costs.ratio(own, rival).zip(costs.ratio(rival, own)) else {
            return (Outcome::Open, format!("no verdict: {}", flattery.unwrap_or("it needs L".to_owned())));
        };
        let beats_all =
            field.rivals(own).filter_map(|other| costs.ratio(own, other)).all(|ratio| ratio.is_surely_less());
        let doubt = field.plan.fault_of_seeds();
        match [own, rival].map(|entrant| field.solved(entrant, instance)) {
            [0, 0] => (Outcome::Open, "none arrives".to_owned()),
            [0, _] => (Outcome::Loses, "loses: it does not arrive".to_owned()),
            _ if ours.value() == 1.0 => (Outcome::Open, "ties".to_owned()),
            _ if ours.value() > 1.0 => match doubt {
                Some(doubt) => (Outcome::Open, format!("trails by {}, but {doubt}", in_words(&ours))),
                None if theirs.is_surely_less() => (Outcome::Loses, format!("loses by {}", in_words(&ours))),
                None => (Outcome::Open, format!("trails by {}, which may be chance", in_words(&ours))),
            },
            _ => match flattery.or(doubt) {
                Some(doubt) => (Outcome::Open, format!("leads by {}, but {doubt}", in_words(&theirs))),
                None if beats_all => (Outcome::Wins, format!("wins by {}", in_words(&theirs))),
                None if ours.is_surely_less() => {
                    (Outcome::Open, format!("leads by {}, but another rival may be as good", in_words(&theirs)))
                }
                None => (Outcome::Open, format!("leads by {}, which may be chance", in_words(&theirs))),
            },
        }
    }

    fn row(&self, title: &str, mut outcome: String) -> Vec<Cell> {
        let Self { field, costs, instance, own, rival } = *self;
        let arrives = |entrant: usize| field.solved(entrant, instance) > 0;
        let cost = |entrant: usize| match costs.mean(entrant).filter(|_| arrives(entrant)) {
            None => Cell::text("–"),
            Some(seconds) if field.cost == Axis::Time => {
                Cell { text: duration(seconds), number: Some(seconds), is_best: false }
            }
            Some(count) => Cell::count(count),
        };
        let ahead =
            field.rivals(own).filter_map(|other| costs.ratio(other, own)).filter(|ratio| ratio.is_surely_less());
        let place =
            if cost(own).number.is_some() { Cell::count(1.0 + ahead.count() as f64) } else { Cell::text("–") };
        let [own_curve, rival_curve] = [own, rival].map(|entrant| field.entrants[entrant]);
        if !field.plan.is_tuned(rival_curve.method) {
            outcome += &format!("; {} is untuned", rival_curve.title);
        }
        let named = Cell::text(if arrives(rival) { &rival_curve.title } else { "" });
        let mut row = vec![
            Cell::text(title),
            Cell::text(&own_curve.title),
            cost(own),
            place,
            named,
            cost(rival),
            Cell::text(outcome),
        ];
        row.extend(ends(costs.ratio(own, rival).as_ref(), 0.0));
        row
    }
}

/// Where a method of the user's own wins and loses. The caption sums it up.
pub fn of_newcomer(results: &Results, cost: Axis, method: usize) -> Table {
    let field = Field::new(results, cost, |_| true);
    let entrants: Vec<usize> = (0..field.entrants.len()).filter(|&own| field.entrants[own].method == method).collect();
    let mut rows = Vec::new();
    let mut outcomes = Vec::new();
    for (place, instance) in results.plan.instances.iter().enumerate() {
        let costs = &field.costs(Some(place));
        for &own in
            entrants.iter().filter(|&&own| instance.curves.iter().any(|curve| curve.label == field.entrants[own].label))
        {
            let scored = field.rivals(own).filter_map(|rival| Some((rival, costs.mean(rival)?)));
            let Some((rival, _)) = scored.min_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
            let duel = Duel { field: &field, costs, instance: Some(place), own, rival };
            let (outcome, words) = duel.verdict();
            outcomes.push((instance.title.as_str(), outcome));
            rows.push(duel.row(&instance.title, words));
        }
    }
    let header =
        ["problem", "method", cost.label(), "place", "best rival", "its cost", "outcome", "ratio low", "ratio high"];
    Table {
        caption: summed_up(&field, method, &outcomes),
        header: header.map(str::to_owned).to_vec(),
        rows,
        key_columns: 1,
        grouping: None,
    }
}

fn by_instance(outcomes: &[(&str, Outcome)]) -> String {
    let named = |meant: Outcome| {
        let titles: Vec<&str> =
            outcomes.iter().filter(|(_, outcome)| *outcome == meant).map(|(title, _)| *title).collect();
        match titles.len() {
            0 => None,
            count if count == outcomes.len() && count > 1 => Some("on every problem".to_owned()),
            count if count > MOST_NAMED => Some(format!("on {count} of {} problems", outcomes.len())),
            _ => Some(format!("on {}", listed(&titles))),
        }
    };
    let wins = named(Outcome::Wins).map(|place| format!("beats every rival {place}"));
    let losses = named(Outcome::Loses).map(|place| format!("is behind the best rival {place}"));
    match (wins, losses) {
        (Some(wins), Some(losses)) => format!("It {wins}, and {losses}."),
        (wins, losses) => {
            format!("It {}.", wins.or(losses).unwrap_or_else(|| "has no verdict on any one problem".to_owned()))
        }
    }
}

fn summed_up(field: &Field, method: usize, outcomes: &[(&str, Outcome)]) -> String {
    let plan = field.plan;
    let standings = Standings::of(field);
    let title = plan.title_of_method(method);
    let Some(own) = standings.order.iter().copied().find(|&own| field.entrants[own].method == method) else {
        return String::new();
    };
    let peers = field.rivals(own).filter(|&other| standings.ranks[other] == standings.ranks[own]);
    let peers: Vec<&str> = peers.map(|other| field.entrants[other].title.as_str()).collect();
    let shared = if peers.is_empty() { String::new() } else { format!(", which it shares with {}", listed(&peers)) };
    let partly = field.partiality(own).map_or(String::new(), |where_| format!(", {where_}"));
    let mut sentences = vec![match standings.ranks[own] {
        Some(rank) => format!("{title} has rank {rank} of {}{partly}{shared}.", field.entrants.len()),
        None => format!("{title} has no rank."),
    }];
    sentences.push(by_instance(outcomes));
    if let Some(rival) = standings.best_rival(|other| field.entrants[other].method != method) {
        let (_, words) = Duel { field, costs: &standings.costs, instance: None, own, rival }.verdict();
        sentences.push(format!("Over all, against {}: {words}.", field.entrants[rival].title));
    }
    let untuned: Vec<&str> = (0..plan.methods.len())
        .filter(|&other| !plan.is_tuned(other))
        .map(|other| plan.title_of_method(other))
        .collect();
    sentences.extend((!untuned.is_empty()).then(|| format!("Not tuned: {}.", listed(&untuned))));
    sentences
        .push(format!("Costs are geometric means over the seeds, and ratios have 95% intervals. {}", field.price()));
    sentences.join(" ")
}
