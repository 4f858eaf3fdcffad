//! Files that were once misread, or refused for no good reason.

use super::{Request, assert_notice, parsed, refusal, samples};
use crate::run::{assert_near, fault, plan, problem, single, solve_fault};
use phibench::internals::InsideProblem;
use phibench::internals::data::{Missing, Wanted};
use phibench::internals::metric::Metric;

#[test]
fn rows_of_totals_below_the_data_are_left_out_and_named() {
    assert_near(&[solve_fault("total-row").optimum(0).unwrap()], &[1.355887], 1e-6);

    let named = Request { ignore: vec!["name".to_owned()], ..samples() };
    let below = "name,u,y\na,1,2\nb,3,4\n\nTOTAL:,4,6\nMean,2\n";
    let data = parsed(below, &named);
    assert_notice(&data, "left out lines 5–6: named as totals");
    assert_eq!(data.matrix.into_entries(), [1.0, 3.0]);

    let among = "name,u,y\na,1,2\nTotal,1,2\nb,3,4\nTotal,3,4\n";
    assert_notice(&parsed(among, &named), "kept lines 3, 5");
    let rows = |totals| parsed(among, &Request { totals, ..named.clone() }).matrix.shape().0;
    assert_eq!([None, Some(true), Some(false)].map(rows), [4, 2, 4]);

    // Two kinds of leukaemia.
    assert_notice(&parsed("name,u,y\nAML,1,2\nALL,3,4\nALL,5,6\n", &named), "kept lines 3–4");
}

#[test]
fn a_bad_value_is_blamed_on_its_place_in_the_file() {
    let named = Request { ignore: vec!["name".to_owned()], ..samples() };
    let infinite = refusal(include_bytes!("../../faults/wrong-column.csv"), &named);
    assert_eq!(infinite, "line 3: the value in column `u` is not a finite number");
    let without_mean = refusal("y,name,u,v\n1,a,2,\n0,b,3,\n", &Request { missing: Some(Missing::Mean), ..named });
    assert_eq!(without_mean, "column `v` has no values, so no mean");

    let first_as_labels = Request { label: Some("1".to_owned()), ..samples() };
    let sideways = Request { transpose: Some(true), ..Request::default() };
    assert!(refusal("1,2,3\n4,5,inf\n7,8,9\n", &first_as_labels).starts_with("line 2: the value in column 3 "));
    assert!(refusal("1,2,3\n4,5,inf\n7,8,9\n", &sideways).starts_with("column 3: the value in row 2 "));
}

#[test]
fn arff_has_comments_anywhere_blanks_between_values_and_weights_after_rows() {
    let classes = |bytes: &[u8]| parsed(bytes, &samples()).labels.signs(Some("yes")).unwrap().0;
    assert_eq!(classes(include_bytes!("../../faults/blanks.arff")), [-1.0, 1.0]);
    let with_comment = [&include_bytes!("../../faults/comment.arff")[..], b"5,6,no\n"].concat();
    assert_eq!(classes(&with_comment), [1.0, 1.0, -1.0]);

    let head = "@relation r % mine\n@attribute a real % {x}\n@attribute class {yes, '50%', not sure}\n@data % here\n";
    let data = parsed(format!("{head}1 yes {{2}}\n{{0 2, 1 '50%'}}, {{1}}\n3, not sure\n{{0 4}} % yes\n"), &samples());
    assert_notice(&data, "the weights in line 5 are not used");
    assert_eq!(data.labels.signs(Some("yes")).unwrap().0, [1.0, -1.0, -1.0, 1.0]);
    assert_eq!(data.matrix.into_entries(), [1.0, 2.0, 3.0, 4.0]);
    assert_eq!(refusal(format!("{head}{{0 1"), &samples()), "line 5: a brace is opened and not closed");
}

#[test]
fn a_hidden_sheet_is_read_only_by_its_name() {
    let file = include_bytes!("../../faults/hidden-sheet.xlsx");
    let data = parsed(file, &samples());
    assert!(data.reading.summary.contains("sheet data"), "{:?}", data.reading);
    assert_notice(&data, "`old` (hidden)");
    assert!(
        parsed(file, &Request { variable: Some("old".to_owned()), ..samples() }).reading.summary.contains("sheet old")
    );
}

#[test]
fn a_formula_without_its_value_is_refused_by_its_cell() {
    let without_value = refusal(include_bytes!("../../faults/uncached-formula.xlsx"), &samples());
    assert!(without_value.contains("the formula in D1 has no value"), "{without_value}");
    let all_zero = refusal(include_bytes!("../../faults/zero-formula.xlsx"), &samples());
    assert!(all_zero.contains("the formula in AC1 has no value"), "{all_zero}");
    let saved = parsed(include_bytes!("../../faults/cached-formula.xlsx"), &samples());
    assert_eq!(saved.labels.targets().unwrap(), [3.0, 0.0, 7.0]);
}

#[test]
fn libsvm_gives_its_features_for_a_matrix_and_its_labels_for_a_vector() {
    assert_eq!(solve_fault("libsvm-operator").summary(0).unwrap().size, 10 + 5);
    let entries = |wanted| parsed("7 1:1 2:2\n8 2:3\n", &Request::of(wanted)).matrix.into_entries();
    assert_eq!([Wanted::Matrix, Wanted::Vector].map(entries), [vec![1.0, 2.0, 0.0, 3.0], vec![7.0, 8.0]]);
}

#[test]
fn a_backslash_in_a_path_gets_advice() {
    let with_path =
        |path: &str| plan(&single(&format!("Lasso(data: File({path}))"), "Fista()", "stop: (iterations: 1)"));
    let others = [r#""data\train.csv""#, r#""C:\users\me.csv""#, r#""a\x.csv""#, r#""data\new.csv""#].map(with_path);
    for refused in others.into_iter().chain([fault("backslash")]) {
        let message = refused.unwrap_err().to_string();
        assert!(message.contains("line 1, column") && message.contains("write a Windows path as"), "{message}");
    }
    assert!(with_path(r#"r"data\train.csv""#).is_ok() && with_path(r#""data\\train.csv""#).is_ok());
}

/// With the prior L1(1) and no noise, J at the start is the sum of the greys, and any misfit of the blur.
#[track_caller]
fn assert_first_objectives(cases: &[(&str, f64)]) {
    for &(name, objective) in cases {
        assert_near(&[solve_fault(name).last(0, Metric::Objective).unwrap()], &[objective], 1e-6);
    }
}

#[test]
fn pictures_of_any_kind_of_sample_keep_their_greys() {
    assert_first_objectives(&[
        ("float-tiff", 26.037691),
        ("signed-tiff", 17.828913),
        ("palette-tiff", 25.090196),
        ("bitmap", 22.909804),
        ("pgm-maximum", 25.428571),
    ]);
}

#[test]
fn a_kernel_may_lie_in_a_cell_array_or_be_a_picture() {
    assert_first_objectives(&[("kernel-cell", 23.039972), ("kernel-picture", 23.039972)]);
    let picture = include_bytes!("../../faults/kernel-picture.png");
    assert_notice(&parsed(picture, &Request { is_kernel: true, ..Request::default() }), "scaled to sum to 1");
    for name in ["psf", "psf{1}"] {
        let request = Request { variable: Some(name.to_owned()), ..Request::default() };
        assert_eq!(parsed(include_bytes!("../../faults/kernel-cell.mat"), &request).matrix.shape(), (3, 3));
    }
}

#[test]
fn a_network_s_factors_subsidies_and_own_node_numbers_give_its_optimum() {
    let optima = [
        ("cost-factors", 98.187155),
        ("demand-multiplier", 122.696326),
        ("no-semicolons", 61.857603),
        ("negative-toll", 53.936400),
        ("node-ids", 61.857603),
    ];
    for (name, optimum) in optima {
        assert_near(&[solve_fault(name).optimum(0).unwrap()], &[optimum], 1e-6);
    }
}

#[test]
fn a_network_whose_costs_are_not_ours_is_warned_of_or_refused() {
    let built = |network: &str, fields: &str| {
        problem(&format!(r#"Traffic(network: Text({network:?}), trips: Text("Origin 1\n2 : 30"), {fields})"#))
    };
    let with_factors = include_str!("../../faults/cost-factors_net.tntp");
    assert_eq!(built(with_factors, "").unwrap().parts().presentation.warnings, [""; 0]);
    assert!(built(with_factors, "toll: 0").unwrap().parts().presentation.warnings[0].contains("own factor of 0.05"));
    let asymmetric = format!("~ Asymmetric costs at junctions\n{with_factors}");
    assert!(built(&asymmetric, "").unwrap().parts().presentation.warnings[0].contains(r#"header has "asym""#));
    let subsidised = include_str!("../../faults/negative-toll_net.tntp");
    assert!(built(subsidised, "toll: 3").err().unwrap().to_string().contains("from 1 to 2 cost -1 when empty"));
}

#[test]
fn a_blank_in_a_row_name_does_not_hide_the_tabs() {
    let text = "\tu\tv\ttarget\nplot 1\t1\t4\t2.5\nplot 2\t2\t1\t0.5\n";
    let data = phibench::internals::data::parse(
        text.into(),
        &phibench::internals::data::Request::of(phibench::internals::data::Wanted::Samples),
    )
    .unwrap();
    assert_eq!(data.matrix.into_entries(), [1.0, 4.0, 2.0, 1.0]);
}
