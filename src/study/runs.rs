//! Scores runs for a claim. In the window any may be missing or still going.

use std::ops::Range;

use super::finding::{Finding, Verdict};
use super::race::{Race, Score};
use crate::base::markup;
use crate::base::text::{duration, grouped, short};
use crate::preset::claim::Level;
use crate::preset::{Axis, Measure};
use crate::results::statistics::quartiles;
use crate::run::{Results, Status, Summary};

#[derive(Clone, Copy)]
pub(super) struct Runs<'a>(pub &'a Results);

impl<'a> Runs<'a> {
    /// None unless the run came to an end that a claim can be judged by.
    pub fn ended(self, job: usize) -> Option<&'a Summary> {
        let has_ended = |summary: &&Summary| summary.status.is_some_and(|status| status != Status::Cancelled);
        self.0.summary(job).filter(has_ended).filter(|summary| !summary.is_void())
    }

    /// The finding where an error ended one of these runs.
    pub fn failure(self, mut jobs: impl Iterator<Item = usize>) -> Option<Finding> {
        let (job, summary) = jobs.find_map(|job| Some(job).zip(self.0.summary(job).filter(|run| run.is_void())))?;
        Some(Finding::unjudged(format!("{} failed: {}", self.0.plan.describe(job), summary.reason)))
    }

    /// The finding where some of these runs have not [ended](Self::ended).
    pub fn unfinished(self, jobs: impl Iterator<Item = usize>) -> Finding {
        self.failure(jobs).unwrap_or_else(Finding::not_run)
    }

    pub fn by(self, measure: Measure, finish: Option<Level>) -> Scorer<'a> {
        Scorer { runs: self, measure, finish, is_literal: false }
    }
}

/// Runs, and what they are judged by.
#[derive(Clone, Copy)]
pub(super) struct Scorer<'a> {
    pub runs: Runs<'a>,
    pub measure: Measure,
    /// Where a cost is read; at the stopping rule if none.
    finish: Option<Level>,
    /// A score is the metric's value, and not its merit.
    is_literal: bool,
}

impl Scorer<'_> {
    /// For setting ours beside a published number, which nothing was counted against.
    pub fn literal(self) -> Self {
        Self { is_literal: true, ..self }
    }

    /// None until the run has ended, and where it lacks the metric.
    pub fn of_run(self, job: usize) -> Option<Score> {
        let results = self.runs.0;
        let summary = self.runs.ended(job)?;
        let value = match (self.measure, self.finish) {
            (Measure::Cost(axis), Some(Level { metric, side, bound })) => {
                let series = results.merits(job, metric, axis).ok()?;
                if !summary.recorded.has(metric) && summary.last.iteration > 0 {
                    return None;
                }
                series.iter().find(|point| side.holds(point[1], bound)).map_or(f64::INFINITY, |point| point[0])
            }
            _ if self.is_literal => results.measure(job, self.measure)?,
            _ => results.merit(job, self.measure)?,
        };
        match self.measure {
            Measure::Cost(axis) if value == f64::INFINITY && summary.status == Some(Status::TimeLimit) => {
                Some(Score::Over(summary.last.cost(axis)))
            }
            _ => Some(Score::Exactly(value)),
        }
    }

    /// The median over the seeds. It is only a bound if a run at or below it was out of time.
    pub fn of(self, jobs: &Range<usize>) -> Option<Score> {
        let scores: Vec<Score> = jobs.clone().map(|job| self.of_run(job)).collect::<Option<_>>()?;
        let least = self.median(scores.iter().map(|score| score.value()));
        let most = self.median(scores.iter().map(|score| score.exactly().unwrap_or(f64::INFINITY)));
        Some(if least == most { Score::Exactly(least) } else { Score::Over(least) })
    }

    pub fn median(self, values: impl Iterator<Item = f64>) -> f64 {
        quartiles(&mut values.collect::<Vec<_>>(), self.worst())[1]
    }

    /// The score of a run that broke down, or never arrived.
    pub fn worst(self) -> f64 {
        self.runs.0.plan.worst(self.measure)
    }

    pub fn race(self, ours: Score, rival: Score, factor: f64) -> Option<Race> {
        if !self.runs.0.plan.rises(self.measure) {
            return Race::between(ours, rival, factor);
        }
        if ours.value().max(rival.value()) == f64::NEG_INFINITY {
            return Some(Race::NeitherArrives);
        }
        // Where higher is better, we win if the rival's score is the lower.
        Race::between(rival, ours, factor)
    }

    /// What the scores are, in words.
    pub fn heading(self) -> String {
        let measure = if self.is_time() { "time".to_owned() } else { self.measure.label() };
        let finish = self.finish.map_or(String::new(), |Level { metric, side, bound }| {
            format!(" to {} {} {}", metric.label(), side.symbol(), short(bound, 6))
        });
        let caveat = if self.counts_infeasibility() { ", with infeasibility counted against it" } else { "" };
        markup::plain(&(measure + &finish + caveat))
    }

    fn counts_infeasibility(self) -> bool {
        let metric = self.finish.map(|level| level.metric).or(self.measure.metric());
        !self.is_literal && metric.is_some_and(|metric| self.runs.0.may_flatter(metric))
    }

    pub fn words(self, score: Score, digits: usize) -> String {
        let number = match (self.measure, score.value()) {
            (Measure::Cost(_), f64::INFINITY) => "never".to_owned(),
            (Measure::Final(_), value) if value == self.worst() => {
                if self.counts_infeasibility() { "infeasible or broken" } else { "broke down" }.to_owned()
            }
            (Measure::Cost(Axis::Time), seconds) => duration(seconds),
            (Measure::Cost(_), count) if count >= 0.0 && count.fract() == 0.0 => grouped(count as u64),
            (Measure::Cost(_), value) => short(value, 7),
            (Measure::Final(_), value) => short(value, digits),
        };
        if score.exactly().is_some() { number } else { format!("over {number}") }
    }

    /// Whether a score is the cost of meeting the preset's stopping rule.
    pub fn is_at_stopping_rule(self) -> bool {
        matches!(self.measure, Measure::Cost(_)) && self.finish.is_none()
    }

    fn is_time(self) -> bool {
        self.measure == Measure::Cost(Axis::Time)
    }

    /// `finding`, unless it rests on times, which belong to this machine.
    pub fn unless_timed(self, finding: Finding) -> Finding {
        if !self.is_time() {
            return finding;
        }
        Finding { verdict: Verdict::NotJudged, remark: "times are shown and never judged".to_owned(), ..finding }
    }

    /// The finding where some of these runs have no score.
    pub fn missing(self, jobs: impl Iterator<Item = usize>) -> Finding {
        let unfinished: Vec<usize> = jobs.filter(|&job| self.runs.ended(job).is_none()).collect();
        if unfinished.is_empty() {
            Finding::unjudged(format!("a run has no {}", self.heading()))
        } else {
            self.runs.unfinished(unfinished.into_iter())
        }
    }
}
