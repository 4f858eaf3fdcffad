//! The loss ℓ(z, b) of a prediction z against a label b.

use crate::linalg::{combine, exp, softplus, square, sum, update};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Loss {
    /// ½(z − b)²
    Squared,
    /// log(1 + exp(−bz))
    Logistic,
}

impl Loss {
    /// Σℓ. It uses up `predictions`.
    pub fn total(self, predictions: &mut [f64], labels: &[f64]) -> f64 {
        match self {
            Self::Squared => 0.5 * square(crate::linalg::distance(predictions, labels)),
            Self::Logistic => {
                update(
                    predictions,
                    [labels],
                    #[inline(always)]
                    |z, [b]| softplus(-b * z),
                );
                sum([predictions], |[loss]| loss)
            }
        }
    }

    /// Sets `out` to each ℓ.
    pub fn values(self, out: &mut [f64], predictions: &[f64], labels: &[f64]) {
        match self {
            Self::Squared => combine(out, [predictions, labels], |[z, b]| 0.5 * square(z - b)),
            Self::Logistic => combine(
                out,
                [predictions, labels],
                #[inline(always)]
                |[z, b]| softplus(-b * z),
            ),
        }
    }

    /// Replaces each prediction by ℓ′.
    pub fn slopes(self, predictions: &mut [f64], labels: &[f64]) {
        match self {
            Self::Squared => update(predictions, [labels], |z, [b]| z - b),
            // Where exp overflows the quotient is 0, as it should be.
            Self::Logistic => update(predictions, [labels], |z, [b]| -b / (1.0 + exp(b * z))),
        }
    }

    /// ℓ″
    pub fn curvature(self, z: f64) -> f64 {
        match self {
            Self::Squared => 1.0,
            Self::Logistic => exp(-z.abs()) / square(1.0 + exp(-z.abs())),
        }
    }

    /// Σℓ\*(scale·θ)
    pub fn total_conjugate(self, slopes: &[f64], scale: f64, labels: &[f64]) -> f64 {
        let entropy = |p: f64| if p > 0.0 { p * libm::log(p) } else { 0.0 };
        match self {
            Self::Squared => sum([slopes, labels], |[theta, b]| scale * theta * (0.5 * scale * theta + b)),
            Self::Logistic => {
                sum([slopes, labels], |[theta, b]| entropy(-b * scale * theta) + entropy(1.0 + b * scale * theta))
            }
        }
    }

    /// Moves the slopes, within the domain of ℓ\*, until they sum to 0. A dual point must, where there is an intercept.
    pub fn balance(self, slopes: &mut [f64]) {
        if self == Self::Squared {
            let mean = sum([slopes], |[theta]| theta) / slopes.len() as f64;
            return update(slopes, [], move |theta, []| theta - mean);
        }
        let above = sum([slopes], |[theta]| theta.max(0.0));
        let below = sum([slopes], |[theta]| (-theta).max(0.0));
        update(slopes, [], move |theta, []| theta * if theta > 0.0 { below / above } else { above / below }.min(1.0));
    }
}
