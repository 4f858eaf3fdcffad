//! The closed form in the linesearch of the extrapolated gradient methods.

use phibench::internals::method::pegm::largest_step;

#[test]
fn the_largest_step_is_right_at_any_ratio_of_the_two_values() {
    for scale in [1e-30, 1.0, 1e30] {
        // ‖(λ·scale − 10, −3)‖ ≤ 5 holds up to λ = 14/scale.
        let step = largest_step(&[scale, 0.0], &[10.0, 3.0], 1.0, 5.0, 1e99).unwrap();
        assert!((step * scale / 14.0 - 1.0).abs() < 1e-15);
        assert_eq!(largest_step(&[-scale, 0.0], &[10.0, 3.0], 1.0, 5.0, 1e99), None);
    }
    assert_eq!(largest_step(&[0.1, 0.7], &[0.1, 0.7], 3.0, 0.0, 1e99), Some(3.0));
}
