use super::race::{Needed, Race};
use super::{Finding, Verdict, judge};
use crate::preset::builtin;
use crate::run::tests::solve;

/// The findings on a built-in preset whose runs get only so many iterations.
fn findings(name: &str, iterations: Option<u64>) -> Vec<Finding> {
    let mut text = builtin::ALL.iter().find(|builtin| builtin.name == name).unwrap().text.to_owned();
    if let Some(iterations) = iterations {
        let start = text.find("stop: (iterations: ").unwrap() + "stop: (iterations: ".len();
        let length = text[start..].find([',', ')']).unwrap();
        text.replace_range(start..start + length, &iterations.to_string());
    }
    judge(name, &solve(&text))
}

#[test]
fn running_out_of_iterations_is_a_result() {
    for name in ["zhang2023-figure2", "zhang2023-figure3", "malitsky2018-table4", "inertial-tseng-table1"] {
        let findings = findings(name, Some(3));
        assert!(!findings.is_empty());
        for finding in findings {
            assert!(finding.verdict == Verdict::Differs && !finding.remark.contains("inf"), "{name}: {finding:?}");
        }
    }
}

#[test]
fn nobody_is_called_ahead_when_neither_arrives() {
    for name in ["hieu2019-figure3", "malitsky2018-figure1", "zhang2023-figure2"] {
        let remarks: Vec<String> = findings(name, Some(3)).into_iter().map(|finding| finding.remark).collect();
        assert!(!remarks.is_empty() && remarks.iter().all(|remark| remark == "neither arrives"), "{remarks:?}");
    }
}

#[test]
fn a_limit_on_time_decides_only_what_it_can() {
    use Needed::{Exactly, Over};
    assert_eq!(Race::between(Exactly(5.0), Over(9.0), 1.0), Some(Race::Won));
    assert_eq!(Race::between(Exactly(5.0), Over(9.0), 2.0), None);
    assert_eq!(Race::between(Over(9.0), Exactly(5.0), 1.0), Some(Race::Lost));
    assert_eq!(Race::between(Over(9.0), Needed::NEVER, 1.0), None);
    assert_eq!(Race::between(Exactly(5.0), Exactly(5.0), 1.0), Some(Race::Tie));
}

#[test]
fn each_claim_of_the_inertial_tseng_paper_is_counted_once() {
    let items =
        ["figure5", "table1", "figure6", "table2"].map(|item| findings(&format!("inertial-tseng-{item}"), None));
    let claims: Vec<&str> =
        items.iter().flatten().filter(|found| found.is_claim).map(|found| &*found.subject).collect();
    assert_eq!(claims, ["θ from 0 to 0.23", "the solution", "its norm", "the order of E₁₀₀", "the paper's step 0.01"]);
}
