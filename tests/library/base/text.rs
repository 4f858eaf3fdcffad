//! Numbers as text.

use phibench::internals::base::text::*;

#[test]
fn numbers_read_as_people_write_them() {
    let written = [0.029002, 1234.5, 1.5e-9, 1e-300, 2e7, -0.0, f64::NAN].map(|value| short(value, 3));
    assert_eq!(written, ["0.029", "1230", "1.5e-9", "1e-300", "2e7", "0", "NaN"]);
    assert_eq!([300.0, 0.1, 1e-12, 1e300].map(exact), ["300", "0.1", "1e-12", "1e300"]);
    assert_eq!([7, 1000, 1234567].map(grouped), ["7", "1,000", "1,234,567"]);
}
