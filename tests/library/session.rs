//! The scheduler under a clock that the tests drive. They are its only worker, so nothing here depends on real time.

use std::sync::Arc;
use std::time::Duration;

use crate::run::clock::{STEP, TestClock, assert_true_times, rivals};
use crate::run::plan;
use phibench::internals::preset::Plan;
use phibench::internals::run::session::scheduler::{PATIENCE, Scheduler};
use phibench::internals::run::session::turn::Task;
use phibench::internals::run::session::{Activity, Cause, Focus, Prepared};
use phibench::internals::run::timing::clock::Clock;
use phibench::internals::run::{Conditions, Record, Status};

/// How long an idle worker sleeps.
const NAP: Duration = Duration::from_millis(15);

struct Bench {
    clock: Arc<TestClock>,
    scheduler: Scheduler,
}

impl Bench {
    fn new(plan: Plan, pace: Option<f64>, focus: Focus) -> Self {
        let clock = Arc::new(TestClock::default());
        clock.sleep(NAP);
        let mut bench = Self { scheduler: Scheduler::new(clock.clone(), 2), clock };
        bench.scheduler.pace.seconds = pace;
        bench.adopt(plan, focus, Cause::Fresh);
        bench
    }

    fn adopt(&mut self, plan: Plan, focus: Focus, cause: Cause) {
        let prepared = Prepared::new(Arc::new(plan), focus, &self.scheduler.problems).unwrap();
        self.scheduler.adopt(prepared, cause);
    }

    /// Takes a turn, or else a nap.
    fn work(&mut self) -> Option<Task> {
        let Some(turn) = self.scheduler.next_turn() else {
            self.clock.sleep(NAP);
            return None;
        };
        let task = turn.task;
        self.scheduler.publish(turn.take());
        Some(task)
    }

    fn work_until(&mut self, is_reached: impl Fn(&Self) -> bool) {
        for _ in 0..100_000 {
            if is_reached(self) {
                return;
            }
            self.work();
        }
        panic!("the scheduler never got there");
    }

    fn finish(&mut self) {
        self.work_until(|bench| !bench.scheduler.has_work());
    }

    fn records(&self) -> Vec<Arc<Record>> {
        let results = self.scheduler.snapshot().unwrap().results;
        (0..results.plan.jobs.len()).filter_map(|job| results.record(job).unwrap()).collect()
    }

    fn iterations(&self) -> Vec<u64> {
        self.records().iter().map(|record| record.summary.last.iteration).collect()
    }

    fn statuses(&self) -> Vec<Option<Status>> {
        self.records().iter().map(|record| record.summary.status).collect()
    }
}

fn of_rivals(iterations: u64, pace: Option<f64>) -> Bench {
    Bench::new(rivals(iterations, ""), pace, Focus::default())
}

fn preset(problems: &str, methods: &str, rest: &str) -> Plan {
    plan(&format!("Preset(version: 1, problems: {{{problems}}}, methods: {{{methods}}}, {rest})")).unwrap()
}

const TWO_PROBLEMS: &str = r#""p": Sun(size: 2), "q": Sun(size: 3)"#;
const TWO_METHODS: &str = r#""A": Grads(), "B": Egraal()"#;
const UNTIMED: &str = "stop: (iterations: 20), figures: [(y: Dn)]";
const ALL: Focus = Focus { instance: 0, wants_all: true, coordinates: [0, 1], extras: [[None; 2]; 4] };

#[test]
fn equal_work_reads_equal_at_any_pace_and_in_any_place() {
    for pace in [None, Some(0.5), Some(10.0)] {
        for (iterations, share) in [(50, 1e-9), (3000, 1e-9), (320_000, 2e-3)] {
            let mut bench = of_rivals(iterations, pace);
            bench.finish();
            assert_eq!(bench.iterations(), [iterations; 3]);
            for record in bench.records() {
                assert_true_times(&record, share);
                assert_eq!(record.summary.conditions, Conditions::OneThread);
            }
        }
    }
}

#[test]
fn the_pace_spreads_the_display_evenly_over_its_seconds() {
    let mut bench = of_rivals(1000, Some(4.0));
    let began = bench.clock.now();
    for second in 1..4 {
        bench.work_until(|bench| bench.clock.now() - began >= Duration::from_secs(second));
        let shown = bench.iterations();
        assert!(shown.iter().all(|&shown| (250 * second - 40..=250 * second).contains(&shown)), "{shown:?}");
    }
    bench.finish();
    assert!((4.0..4.2).contains(&(bench.clock.now() - began).as_secs_f64()));
}

#[test]
fn a_pause_holds_a_long_run_and_uses_none_of_the_pace() {
    let mut bench = of_rivals(1 << 40, Some(100.0));
    bench.work_until(|bench| bench.iterations() > vec![1, 1, 1]);
    bench.scheduler.pause();
    let paused_at = bench.iterations();
    assert!((0..10_000).all(|_| bench.work().is_none()));
    assert_eq!(bench.scheduler.activity(), Activity::Paused);
    assert!(!bench.scheduler.has_work());

    bench.scheduler.run();
    bench.work_until(|bench| bench.iterations() != paused_at);
    assert!(bench.iterations()[0] <= paused_at[0] + 1);
}

#[test]
fn a_step_shows_one_more_iteration_with_the_time_that_it_took_at_full_speed() {
    let mut bench = of_rivals(50, Some(1.0));
    for shown in 1..=3 {
        bench.scheduler.step();
        bench.finish();
        assert_eq!(bench.iterations(), [shown; 3]);
        assert_eq!(bench.statuses(), [None; 3]);
        bench.records().iter().for_each(|record| assert_true_times(record, 1e-9));
    }
}

#[test]
fn nothing_goes_on_beside_a_timer_and_displays_use_both_cores() {
    let mut bench = of_rivals(100_000, None);
    let mut pairs = 0;
    while bench.scheduler.has_work() {
        let turns: Vec<_> = std::iter::from_fn(|| bench.scheduler.next_turn()).collect();
        assert!(turns.len() == 1 || turns.len() == 2 && turns.iter().all(|turn| !turn.task.is_exclusive()));
        pairs += turns.len() - 1;
        for turn in turns {
            bench.scheduler.publish(turn.take());
        }
    }
    assert!(pairs > 0);
}

#[test]
fn only_a_script_that_does_not_return_is_left_behind() {
    let script = r#""A": Script(code: "function step(x) return x end"), "B": Grads()"#;
    for (methods, is_left) in [(script, true), (TWO_METHODS, false)] {
        let mut bench = Bench::new(preset(TWO_PROBLEMS, methods, UNTIMED), None, Focus::default());
        let _never_reported = bench.scheduler.next_turn().unwrap();
        assert!(bench.scheduler.next_turn().is_none());
        bench.clock.sleep(PATIENCE);
        assert_eq!(bench.scheduler.next_turn().is_some(), is_left);
    }
}

#[test]
fn the_limit_on_time_counts_the_solving_and_not_the_display() {
    let limited = preset(TWO_PROBLEMS, TWO_METHODS, "stop: (iterations: 1e9, seconds: 0.02)");
    let mut bench = Bench::new(limited, Some(2.0), Focus::default());
    bench.finish();
    assert_eq!(bench.statuses(), [Some(Status::TimeLimit); 2]);
    for record in bench.records() {
        let last = &record.summary.last;
        assert!((0.02..0.02 + 5.0 * STEP.as_secs_f64()).contains(&last.seconds), "{last:?}");
        assert!((19_800..=20_001).contains(&last.iteration), "{last:?}");
    }
}

#[test]
fn stop_cancels_what_is_unfinished_and_leaves_what_has_ended() {
    let mut bench = of_rivals(50, None);
    bench.work_until(|bench| bench.statuses().len() == 1);
    bench.scheduler.stop();
    assert_eq!(bench.statuses(), [Status::IterationLimit, Status::Cancelled, Status::Cancelled].map(Some));
    assert_eq!(bench.scheduler.activity(), Activity::Idle);
}

#[test]
fn runs_whose_times_are_not_shown_are_solved_once_and_timed_when_they_come_into_focus() {
    let conditions = |bench: &Bench| bench.records().iter().map(|record| record.summary.conditions).collect::<Vec<_>>();
    let mut bench = Bench::new(preset(TWO_PROBLEMS, TWO_METHODS, UNTIMED), None, ALL);
    bench.finish();
    assert_eq!(conditions(&bench), [[Conditions::OneThread; 2], [Conditions::SideBySide; 2]].concat());

    bench.adopt(preset(TWO_PROBLEMS, TWO_METHODS, UNTIMED), Focus { instance: 1, ..ALL }, Cause::Edit);
    bench.finish();
    assert_eq!(conditions(&bench), [Conditions::OneThread; 4]);
    bench.adopt(preset(TWO_PROBLEMS, TWO_METHODS, UNTIMED), ALL, Cause::Edit);
    assert!(!bench.scheduler.has_work());
}

#[test]
fn an_edit_reruns_one_method_at_once_and_keeps_its_former_run() {
    let mut bench = Bench::new(preset(TWO_PROBLEMS, TWO_METHODS, UNTIMED), Some(1.0), Focus::default());
    bench.finish();
    let before = bench.records();
    let edited = preset(TWO_PROBLEMS, &TWO_METHODS.replace("Grads()", "Grads(mu: 0.3)"), UNTIMED);
    bench.adopt(edited, Focus::default(), Cause::Edit);
    while bench.scheduler.has_work() {
        assert!(bench.work().is_some(), "it waited for the pace");
    }
    assert!(Arc::ptr_eq(&bench.records()[1], &before[1]));
    assert!(Arc::ptr_eq(&bench.scheduler.snapshot().unwrap().former(0).unwrap(), &before[0]));
    assert_ne!(bench.records()[0].solution, before[0].solution);
}
