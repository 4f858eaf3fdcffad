//! The bibliography holds what is cited.

use phibench::internals::base::bibliography::cited_in;
use phibench::internals::{method, problem};

#[test]
fn each_year_in_a_source_belongs_to_a_work_of_the_bibliography() {
    for spec in [method::METHOD, problem::PROBLEM].iter().flat_map(|kind| kind.calls()) {
        let years = spec.source.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| digits.len() == 4);
        assert_eq!(cited_in(spec.source).len(), years.count(), "{}", spec.source);
    }
}
