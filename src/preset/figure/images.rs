//! The pictures that the methods have restored.

use super::{Needs, Request, Subject};
use crate::base::Result;
use crate::base::text::distinct;
use crate::metric::Metric;
use crate::preset::variables::Variables;
use crate::preset::{Axis, Measure};
use crate::schema::{Args, Kind, Param, Spec};

const MEASURES: Kind = Kind::List(&Measure::KIND);

const INSET: Kind = Kind::Record(&SQUARE);

static SQUARE: Spec = Spec::new(
    "",
    "A square of each picture, shown larger in a corner",
    &[
        Param::required("x", Kind::COUNT, "17", "its first column, from 1"),
        Param::required("y", Kind::COUNT, "17", "its first row, from 1 at the top"),
        Param::required("size", Kind::COUNT, "12", "its side, in pixels"),
    ],
);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inset {
    /// Its first row and column, from 0.
    pub corner: [usize; 2],
    pub side: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Images {
    pub inset: Option<Inset>,
    /// Without these, each picture's heading has its PSNR.
    pub captions: Option<Vec<Measure>>,
}

impl Request for Images {
    const SPEC: &Spec = &figure!(
        "Images",
        "The truth, the data, and each method's picture, where x has a `shape`",
        [
            Param::optional("inset", INSET, "(x: 17, y: 17, size: 12)", "a part that is shown larger"),
            Param::optional(
                "captions",
                MEASURES,
                "[Psnr, Ssim]",
                "metrics or costs under each picture; the PSNR in its heading if left out"
            ),
        ]
    );

    fn read(args: &Args, _: &Variables) -> Result<Self> {
        let inset = args.optional("inset", |args, name| {
            let inset = args.call(name);
            Ok(Inset { corner: [inset.count("y")? - 1, inset.count("x")? - 1], side: inset.count("size")? })
        })?;
        let captions = args.node.get("captions").map(|list| distinct(list.items().iter().filter_map(Measure::of)));
        Ok(Self { inset, captions })
    }

    fn needs(&self) -> Needs {
        let captions = || self.captions.iter().flatten();
        let metrics = captions().filter_map(|measure| measure.traced());
        Needs {
            // Those of the truth are worked out from the picture that is shown, which saves doing so at every iteration.
            metrics: metrics.filter(|metric| !Metric::OF_TRUTH.contains(metric)).collect(),
            shows_times: captions().any(|measure| *measure == Measure::Cost(Axis::Time)),
            ..Needs::of(Subject::Iterates)
        }
    }
}
