//! Times on the command line, under a clock that the tests drive.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{assert_near, plan};
use phibench::internals::preset::{Inputs, Plan};
use phibench::internals::run::timing::clock::Clock;
use phibench::internals::run::{Batch, Conditions, Launcher, Problems, Progress, Record, Store, Tracing, Workers};

/// What passes between two readings of a [`TestClock`], and so what a step takes.
pub const STEP: Duration = Duration::from_micros(1);

#[derive(Default)]
struct Hands {
    wall: Duration,
    own: Duration,
    readings: u64,
    /// How many more readings find the caches cold.
    cold: u32,
    /// The whole machine is at half speed until then.
    slow_until: Duration,
}

/// A machine that is five times slower after each sleep, and on which another program takes the core now and then.
#[derive(Default)]
pub struct TestClock(Mutex<Hands>);

impl TestClock {
    pub fn sleep(&self, time: Duration) {
        let mut hands = self.0.lock().unwrap();
        hands.wall += time;
        hands.cold = 60;
    }
}

impl Clock for TestClock {
    fn now(&self) -> Duration {
        let mut hands = self.0.lock().unwrap();
        let passed = if hands.cold > 0 { 5 * STEP } else { STEP };
        let passed = if hands.wall < hands.slow_until { 2 * passed } else { passed };
        hands.cold = hands.cold.saturating_sub(1);
        hands.own += passed;
        hands.wall += passed;
        hands.readings += 1;
        if hands.readings.is_multiple_of(7001) {
            hands.wall += Duration::from_millis(4);
        }
        hands.wall
    }

    fn own_time(&self) -> Option<Duration> {
        Some(self.0.lock().unwrap().own)
    }
}

/// Three equal methods.
pub fn rivals(iterations: u64, rest: &str) -> Plan {
    let methods = r#""A": Grads(mu: 0.7), "B": Grads(mu: 0.71), "C": Grads(mu: 0.72)"#;
    let text = format!(
        r#"Preset(version: 1, problems: {{"p": Sun(size: 2)}}, methods: {{{methods}}}, stop: (iterations: {iterations}), {rest})"#
    );
    plan(&text).unwrap()
}

/// Holds each row of a run to a whole [`STEP`] for each iteration, within a share of the run's time.
#[track_caller]
pub fn assert_true_times(record: &Record, share: f64) {
    let rows = || record.trace.iter().chain([&record.summary.last]);
    let ours: Vec<f64> = rows().map(|row| row.seconds).collect();
    let right: Vec<f64> = rows().map(|row| row.iteration as f64 * STEP.as_secs_f64()).collect();
    assert_near(&ours, &right, share * right[right.len() - 1]);
}

struct Silent;

impl Progress for Silent {
    fn begin(&self, _: usize, _: usize) {}

    fn advance(&self, _: f64) {}
}

fn batch(plan: &Plan) -> Vec<Record> {
    batch_after_slow_spell(plan, Duration::ZERO)
}

fn batch_after_slow_spell(plan: &Plan, slow_until: Duration) -> Vec<Record> {
    let clock = Arc::new(TestClock(Mutex::new(Hands { slow_until, ..Hands::default() })));
    clock.sleep(Duration::ZERO);
    let clock: Arc<dyn Clock> = clock;
    let inputs = Inputs::read(plan).unwrap();
    let conditions = Conditions::of(plan, 2, 2);
    let launcher = Launcher { plan, inputs: &inputs, problems: &Problems::default(), clock: &clock, conditions };
    let keys: Vec<_> = (0..plan.jobs.len()).map(|job| Tracing::of(plan).key(plan, &inputs, job)).collect();
    let folder = tempfile::tempdir().unwrap();
    let store = Store { folder: folder.path().to_owned() };
    let workers = Workers::new(Some(2), Default::default()).unwrap();
    Batch { launcher, keys: &keys, store: &store, share: None, resumes: false }.run(&workers, &Silent).unwrap();
    keys.iter().map(|&key| store.read(key).unwrap()).collect()
}

#[test]
fn the_first_of_three_short_runs_does_not_pay_for_the_cold_start() {
    batch(&rivals(50, "")).iter().for_each(|record| assert_true_times(record, 1e-9));
}

#[test]
fn time_without_a_core_is_not_counted_in_runs_too_long_to_repeat() {
    batch(&rivals(400_000, "")).iter().for_each(|record| assert_true_times(record, 1e-3));
}

#[test]
fn a_slow_spell_of_the_machine_falls_on_all_rivals_alike() {
    let records = batch_after_slow_spell(&rivals(1_100_000, ""), Duration::from_secs(1));
    let seconds: Vec<f64> = records.iter().map(|record| record.summary.last.seconds).collect();
    // Too long to be timed again, so each bears its share of the spell.
    assert!(seconds[0] > 1.14, "{seconds:?}");
    assert_near(&seconds, &[seconds[0]; 3], 0.02);
}

#[test]
fn runs_that_share_a_time_axis_get_the_same_conditions_and_others_every_core() {
    let untimed = "figures: [(y: Dn)]";
    let many = "repetitions: 9, figures: [(y: Dn)]";
    let cases = [
        ("", 1 << 20, Conditions::OneThread),
        ("repetitions: 9, figures: [Profile(cost: Time)]", 2, Conditions::OneThread),
        (untimed, 1 << 20, Conditions::AllThreads),
        (untimed, 2, Conditions::SideBySide),
        (many, 1 << 20, Conditions::SideBySide),
    ];
    for (rest, work, expected) in cases {
        assert_eq!(Conditions::of(&rivals(1, rest), work, 2), expected, "{rest}");
    }
    let key = |plan: &Plan| Tracing::of(plan).key(plan, &Inputs::read(plan).unwrap(), 0);
    assert_ne!(key(&rivals(1, untimed)), key(&rivals(1, "figures: [(y: Dn, x: Time)]")));
}
