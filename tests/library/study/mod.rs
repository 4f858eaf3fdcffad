mod standing;

use crate::run::{plan, solve};
use phibench::internals::preset::builtin;
use phibench::internals::study::race::{Race, Score};
use phibench::internals::study::{Finding, Judgement, Verdict, findings, judge, statements};

fn judged(text: &str) -> Vec<Judgement> {
    let results = solve(text);
    judge(&results.plan.claims, &results)
}

/// The findings on a built-in preset whose runs get only so many iterations.
fn findings_after(name: &str, iterations: u64) -> Vec<Finding> {
    let mut text = builtin::find(name).unwrap().text.to_owned();
    let start = text.find("stop: (iterations: ").unwrap() + "stop: (iterations: ".len();
    let length = text[start..].find([',', ')']).unwrap();
    text.replace_range(start..start + length, &iterations.to_string());
    findings(&judged(&text)).cloned().collect()
}

/// From 1, a step s gives xₙ = (1 − s)ⁿ. So "half" takes 10 iterations, and "slow" 25 at s = 1/4 and 52 at s = 1/8.
fn experiment(claims: &str) -> String {
    format!(
        r#"Preset(version: 1, problems: {{"line": Formula(size: 1, operator: "x[1]", truth: [-1])}},
            methods: {{"half": ForwardBackward(step: 0.5), "slow": ForwardBackward(step: "s")}},
            sweep: {{"s": [0.25, 0.125]}}, stop: (iterations: 99, metric: Norm, below: 1e-3), figures: [],
            claims: [{claims}])"#
    )
}

#[test]
fn each_kind_of_claim_can_hold_and_can_fail() {
    use Verdict::{Close, Differs, Exact, NotJudged, SameConclusion};
    let cases = [
        (r#"Ahead(method: "half", of: "slow", by: Iteration)"#, SameConclusion),
        (r#"Ahead(method: "slow", of: "half")"#, Differs),
        (r#"Ahead(method: "half", of: "slow", factor: 3)"#, Differs),
        (r#"Ahead(method: "half", of: "slow", factor: 3, except: [{"s": 0.25}])"#, SameConclusion),
        (r#"Ahead(method: "half", of: "slow", to: (metric: Norm, below: 0.9))"#, Differs),
        (r#"Ahead(method: "slow", of: "half", by: Snr, at: {"s": 0.25})"#, SameConclusion),
        (r#"Ahead(method: "half", of: "slow", by: Time)"#, NotJudged),
        (r#"Ahead(method: "half", of: "slow", by: Gap)"#, NotJudged),
        (r#"Order(groups: [["half"], ["slow"]])"#, SameConclusion),
        (r#"Order(groups: [["slow"], ["half"]])"#, Differs),
        (r#"Trend(method: "slow", along: "s")"#, SameConclusion),
        (r#"Trend(method: "slow", along: "s", by: Step)"#, Differs),
        (r#"Reports(method: "half", by: Iteration, value: 10, within: 0.1)"#, Exact),
        (r#"Reports(method: "half", value: 11, within: 0.1)"#, Close),
        (r#"Reports(method: "half", value: 12, within: 0.1)"#, Differs),
        (r#"Reports(method: "half", value: 29, factor: 3)"#, SameConclusion),
        (r#"Bound(method: "slow", below: 52)"#, SameConclusion),
        (r#"Bound(method: "slow", below: 51)"#, Differs),
        (r#"Bound(method: "slow", above: 26)"#, Differs),
        (r#"Solution(method: "half", value: [0.001], within: 1e-4)"#, Close),
        (r#"Solution(method: "half", value: [0], within: 1e-4)"#, Differs),
        (r#"Table(rows: "s,method,iterations,f_evals\n0.25,slow,25,24+1\n0.125,slow,52,52")"#, Exact),
        (r#"Table(rows: "s,method,iterations,f_evals\n0.25,slow,25,24")"#, Close),
        (r#"Table(rows: "method,iteration,norm\nhalf,2,0.25\nhalf,3,0.2", within: 0.1)"#, Differs),
        (r#"Table(rows: "method,iterations\nhalf,10\nhalf,11\nhalf,99", median_within: 0.1)"#, Close),
        (r#"Proves(method: "half")"#, NotJudged),
    ];
    let judgements = judged(&experiment(&cases.map(|(claim, _)| claim).join(",")));
    assert_eq!(judgements.len(), cases.len());
    for (judgement, (claim, verdict)) in judgements.iter().zip(cases) {
        assert_eq!(judgement.whole.verdict, verdict, "{claim}: {judgement:?}");
    }
}

#[test]
fn a_claim_about_no_run_is_refused_at_its_place() {
    for (claim, complaint) in [
        (r#"Ahead(method: "halve", of: "slow")"#, "did you mean `half`"),
        (r#"Bound(method: "half", below: 1, on: "plane")"#, r#"names the problem "plane""#),
        (r#"Bound(method: "half", below: 1, at: {"s": 3})"#, "none has s = 3"),
        (r#"Trend(method: "slow", along: "t")"#, "`t` is no variable"),
        (r#"Table(rows: "method,iterations\nslow,3")"#, "line 2 of the table: it fits 2 runs"),
        (r#"Table(rows: "method,iterations\nhalf,few")"#, "line 2 of the table: `few` is no number"),
        (r#"Table(rows: "method,iters\nhalf,3")"#, r#"nothing gives the metric "iters""#),
    ] {
        let error = plan(&experiment(claim)).and_then(|plan| plan.check_claims()).unwrap_err().to_string();
        assert!(error.contains(complaint) && error.starts_with("test.ron, line 4"), "{error}");
    }
}

#[test]
fn every_paper_s_preset_has_claims_about_its_own_runs() {
    for builtin in builtin::ALL.iter().filter(|builtin| builtin.paper.is_some()) {
        let plan = plan(builtin.text).unwrap();
        assert!(!plan.claims.is_empty(), "{}", builtin.name);
        plan.check_claims().unwrap();
    }
}

#[test]
fn running_out_of_iterations_is_a_result() {
    for name in ["zhang2023-figure2", "zhang2023-figure3", "malitsky2018-table4", "inertial-tseng-table1"] {
        let findings = findings_after(name, 3);
        assert!(!findings.is_empty());
        for finding in findings {
            assert!(finding.verdict == Verdict::Differs && !finding.remark.contains("inf"), "{name}: {finding:?}");
        }
    }
}

#[test]
fn nobody_is_called_ahead_when_neither_arrives() {
    for name in ["hieu2019-figure3", "malitsky2018-figure1", "zhang2023-figure2"] {
        let remarks: Vec<String> = findings_after(name, 3).into_iter().map(|finding| finding.remark).collect();
        assert!(!remarks.is_empty() && remarks.iter().all(|remark| remark == "neither arrives"), "{remarks:?}");
    }
}

#[test]
fn a_limit_on_time_decides_only_what_it_can() {
    use Score::{Exactly, Over};
    assert_eq!(Race::between(Exactly(5.0), Over(9.0), 1.0), Some(Race::Won));
    assert_eq!(Race::between(Exactly(5.0), Over(9.0), 2.0), None);
    assert_eq!(Race::between(Over(9.0), Exactly(5.0), 1.0), Some(Race::Lost));
    assert_eq!(Race::between(Over(9.0), Exactly(f64::INFINITY), 1.0), None);
    assert_eq!(Race::between(Exactly(5.0), Exactly(5.0), 1.0), Some(Race::Tie));
}

#[test]
fn each_claim_of_the_inertial_tseng_paper_is_counted_once() {
    let judge = |item| judged(builtin::find(&format!("inertial-tseng-{item}")).unwrap().text);
    let judgements = ["figure5", "table1", "figure6", "table2"].map(judge).concat();
    let claims: Vec<&str> = statements(&judgements).map(|finding| &*finding.subject).collect();
    assert_eq!(claims, ["θ from 0 to 0.23", "the solution", "its norm", "the order of E₁₀₀", "the paper's step 0.01"]);
}
