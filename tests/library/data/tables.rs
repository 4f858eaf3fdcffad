//! What is guessed of a table, and the fields that say otherwise.

use super::{assert_notice, parsed, refusal, samples};
use phibench::internals::data::{Missing, Request};

/// The features row by row, and then the labels.
#[track_caller]
fn numbers(text: &str, request: &Request, notice: &str) -> Vec<f64> {
    let data = parsed(text, request);
    assert_notice(&data, notice);
    [data.matrix.into_entries(), data.labels.targets().unwrap()].concat()
}

#[test]
fn each_guess_is_right_and_named() {
    let cases = [
        ("0,1,2\n1.0,0.0,5.0\n0.0,1.0,7.0\n", "line 1 is taken for a header"),
        ("0,1,2\n1,0,5\n0,1,7\n", "line 1 is taken for a header"),
        ("y,length,width\nkg,cm,cm\n5,1,0\n7,0,1\n", "left out line 2: above the data"),
        ("mass,size,size\ny,length,width\n5,1,0\n7,0,1\n", "left out line 1: above the data"),
        ("row.names,length,width,y\n1,1,0,5\n2,0,1,7\n", "`index: false` keeps it"),
        (",Unnamed: 0,a,b,y\n0,4,1,0,5\n1,9,0,1,7\n", "the first 2 columns are taken for an index"),
        ("a,b,y\n1,0,5\n# from the,\"5 inch probe\n0,1,7\n", "left out line 3: comment"),
        ("a,b,y\n1,0,5\n#3,3,3\n0,1,7\n", "left out line 3: comment"),
        ("# a b c\n1 0 5\n0 1 7\n", "column `c` is taken for the labels, as the last"),
        ("1,0,5\n\n0,1,7\n", "line 1 is taken for data"),
    ];
    for (text, notice) in cases {
        assert_eq!(numbers(text, &samples(), notice), [1.0, 0.0, 0.0, 1.0, 5.0, 7.0], "{text}");
    }
}

#[test]
fn each_guess_can_be_overridden() {
    let entries = |text, request| numbers(text, &request, "");
    assert_eq!(entries("0,1,2\n3,4,5\n", Request { header: Some(0), ..samples() }), [0.0, 1.0, 3.0, 4.0, 2.0, 5.0]);
    assert_eq!(entries("\"a\n2020,2021\n3,4\n", Request { header: Some(2), ..samples() }), [3.0, 4.0]);
    assert_eq!(entries("y,a\nkg,1\n3,4\n", Request { first_line: Some(3), ..samples() }), [4.0, 3.0]);
    assert_eq!(entries("id,y\n1,4\n2,5\n", Request { index: Some(false), ..samples() }), [1.0, 2.0, 4.0, 5.0]);
    assert_eq!(entries("name,a,y\noak,1,2\n", Request { index: Some(true), ..samples() }), [1.0, 2.0]);
    assert_eq!(
        entries("1,2\n3,4\n5,6\n", Request { transpose: Some(true), ..samples() }),
        [1.0, 3.0, 2.0, 4.0, 5.0, 6.0]
    );
    assert_eq!(
        entries("day,a,b,c\nMo,1,2,3\n", Request { ignore: vec!["day".into(), "4".into()], ..samples() }),
        [1.0, 2.0]
    );
}

#[test]
fn a_matrix_may_begin_with_0_1_2() {
    let distances = parsed("0,1,2\n1,0,1\n2,1,0\n", &Request::default());
    assert_eq!(distances.matrix.shape(), (3, 3));
    assert_eq!(parsed("0,1,2\n0,1,2\n1,0,1\n2,1,0\n", &Request::default()).matrix.shape(), (3, 3));
    assert_eq!(parsed("0\n0.5\n1\n", &Request::default()).matrix.shape(), (3, 1));
    assert_eq!(parsed("0\n0.5\n1.0\n", &Request::default()).matrix.shape(), (2, 1));
}

#[test]
fn a_label_may_begin_like_a_comment() {
    let text = "class,a\n#1,0.5\n# a remark\nctrl,0.7\n#ctrl,9\n#1,0.1\nctrl,0.3\n";
    let data = parsed(text, &samples());
    assert_notice(&data, "rows like line 2 are taken for data");
    assert_notice(&data, "left out lines 3, 5: comment");
    assert_eq!(data.matrix.into_entries(), [0.5, 0.7, 0.1, 0.3]);
    assert_eq!(parsed(text, &Request { comments: Some(true), ..samples() }).matrix.into_entries(), [0.7, 0.3]);
    assert_eq!(parsed("class,a\n#1,5\n#2,6\n", &samples()).matrix.into_entries(), [5.0, 6.0]);
}

#[test]
fn text_and_gaps_are_refused_with_the_options_that_take_them() {
    let text = "kind,a,y\noak,1,5\nash,,6\noak,3,7\n";
    assert!(
        refusal(text, &samples())
            .contains("line 2: `oak` in column `kind` is not a finite number; File(path: \"…\", one_hot: true)")
    );
    let encoded = |missing| Request { one_hot: true, missing, ..samples() };
    assert!(
        refusal(text, &encoded(None))
            .contains("line 3: the value in column `a` is missing; File(path: \"…\", missing: Drop)")
    );
    let dropped = numbers(text, &encoded(Some(Missing::Drop)), "left out line 3: a value is missing");
    assert_eq!(dropped, [0.0, 1.0, 1.0, 0.0, 1.0, 3.0, 5.0, 7.0]);
    let filled = numbers(text, &encoded(Some(Missing::Mean)), "`kind` becomes 2 columns of 0 and 1, for ash and oak");
    assert_eq!(filled, [0.0, 1.0, 1.0, 1.0, 0.0, 2.0, 0.0, 1.0, 3.0, 5.0, 6.0, 7.0]);

    assert!(refusal("a,y\n1,2\n3,NA\n4,5\n", &encoded(Some(Missing::Zero))).contains("line 3: the label is missing"));
    let words = parsed("cap,y\nflat,yes\nbell,no\nflat,no\n", &encoded(None));
    assert_eq!(words.matrix.into_entries(), [0.0, 1.0, 1.0, 0.0, 0.0, 1.0]);
}
