//! A seeded mutation fuzzer for the tests of the parsers. `PHIBENCH_FUZZ_ROUNDS` makes it run longer.

use std::panic::{AssertUnwindSafe, catch_unwind};

use phibench::internals::linalg::Stream;

const TOKENS: &str = "( ) [ ] { } , : ; \" ' # % - + * / ^ . \\ \n \t \r 0 1 -1 1e999 1e-999 65536 4294967296 99999999999999999999 \
                      inf NaN é φ \u{feff} \0 // /* */ r#\" None Some( x[ sum( i n L qid: sep=";

/// Feeds `accepts` mutants of the samples. It must not panic, and must accept some and refuse some.
pub fn run(samples: &[Vec<u8>], accepts: impl Fn(&[u8]) -> bool) {
    let rounds = std::env::var("PHIBENCH_FUZZ_ROUNDS").map_or(5000, |rounds| rounds.parse().unwrap());
    let tokens: Vec<&str> = TOKENS.split(' ').chain([" "]).collect();
    let mut stream = Stream::new(1);
    let mut below = |end: usize| stream.uniform(0.0, end as f64) as usize;
    let mut accepted = 0;
    for _ in 0..rounds {
        let mut bytes = samples[below(samples.len())].clone();
        for _ in 0..=below(4) {
            let start = below(bytes.len() + 1);
            let end = bytes.len().min(start + [0, 1, 1, 4, 30][below(5)]);
            let other = &samples[below(samples.len())];
            let replacement = match below(5) {
                0 => Vec::new(),
                1 => (start..end).map(|_| below(256) as u8).collect(),
                2 => other[below(other.len())..].iter().take(below(40)).copied().collect(),
                _ => tokens[below(tokens.len())].into(),
            };
            bytes.splice(start..end, replacement);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| accepts(&bytes)));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("it panics on \"{}\"", bytes.escape_ascii())));
    }
    assert!(0 < accepted && accepted < rounds);
}
