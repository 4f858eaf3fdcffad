//! The proximal optimised gradient method, whose worst case is about half of FISTA's.

use super::guarantee::Assumption;
use super::steps::INVERSE_L;
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::{Kind, Param, Spec};

pub static FAMILY: Family = Family::of_rule(
    Spec::new(
        "Pogm",
        "The proximal optimised gradient method (POGM), with FISTA's t, β = (t−1)/t⁺ and γ = t/t⁺",
        &[
            INVERSE_L,
            Param::default(
                "restart",
                Kind::Flag,
                "true",
                "drop the momentum whenever it points uphill (Kim and Fessler 2018)",
            ),
        ],
    )
    .listed("Proximal gradient", "POGM")
    .source("Taylor, Hendrickx and Glineur 2017"),
    lines!("pogm"),
)
.needs(Need::Objective)
.guarantees(
    Assumption::Convex.gives("without restarts J − J* is O(1/n²), by a worst case that was computed and not proved"),
);
