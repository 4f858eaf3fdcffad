//! Which methods a figure keeps when it shows only the leaders.

use crate::run::solve;

#[test]
fn the_leader_is_the_method_that_ends_best_where_none_converges() {
    let text = include_str!("../../faults/leaders.ron");
    let unreached = text.replace("iterations: 500", "iterations: 500, metric: NaturalResidual, below: 0");
    for text in [text.to_owned(), unreached, text.replace("NaturalResidual", "Dn")] {
        let results = solve(&text);
        assert_eq!(
            phibench::internals::results::leaders::trailing(&results, &results.plan.figures[0].kind, 1),
            ["slow", "eg"],
            "{text}"
        );
    }
}
