//! Files that were once misread, or refused for no good reason.

use super::{Request, assert_notice, parsed, refusal, samples};
use crate::data::Missing;
use crate::run::tests::{assert_near, solve_fault};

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
}

#[test]
fn a_bad_value_is_blamed_on_its_place_in_the_file() {
    let named = Request { ignore: vec!["name".to_owned()], ..samples() };
    let infinite = refusal(include_bytes!("../../../tests/faults/wrong-column.csv"), &named);
    assert_eq!(infinite, "line 3: the value in column `u` is not a finite number");
    let without_mean = refusal("y,name,u,v\n1,a,2,\n0,b,3,\n", &Request { missing: Some(Missing::Mean), ..named });
    assert_eq!(without_mean, "column `v` has no values, so no mean");

    let first_as_labels = Request { label: Some("1".to_owned()), ..samples() };
    let sideways = Request { transpose: Some(true), ..Request::default() };
    assert!(refusal("1,2,3\n4,5,inf\n7,8,9\n", &first_as_labels).starts_with("line 2: the value in column 3 "));
    assert!(refusal("1,2,3\n4,5,inf\n7,8,9\n", &sideways).starts_with("column 3: the value in row 2 "));
}
