use std::sync::Arc;

use crate::run::{assert_near, with_value};
use phibench::internals::linalg::{Matrix, Stream, dot};
use phibench::internals::operator::{Centred, Convolution, Haar, Kernel, LinearMap, Mask, OPERATOR};
use phibench::internals::operator::{columns, of_node, product, spectral_norm, stored, transposed};

fn operator(text: &str) -> LinearMap {
    with_value(text, OPERATOR, |args, node| of_node(args, node, "", &mut Stream::new(1))).unwrap()
}

fn as_rows(map: &mut LinearMap) -> Matrix {
    let (height, width) = map.shape();
    Matrix::from_columns(height, width, &columns(map, &Vec::from_iter(0..width)).unwrap().concat())
}

/// ⟨Ax, y⟩ = ⟨x, Aᵀy⟩, and the norm is that of the matrix of its products.
#[track_caller]
pub fn assert_sound(mut map: LinearMap) {
    let (height, width) = map.shape();
    let mut stream = Stream::new(2);
    let x = stream.vector(width, -1.0, 1.0);
    let y = stream.vector(height, -1.0, 1.0);
    let mut image = vec![f64::NAN; height];
    let mut back = vec![f64::NAN; width];
    map.apply(&x, &mut image).and(map.apply_transposed(&y, &mut back)).unwrap();
    assert_near(&[dot(&image, &y)], &[dot(&x, &back)], 1e-13);
    assert_near(&[spectral_norm(&map).unwrap()], &[spectral_norm(&stored(as_rows(&mut map))).unwrap()], 1e-8);
}

#[test]
fn every_operator_has_its_adjoint_and_its_norm() {
    let closed = [
        "Identity(3)",
        "Difference(2)",
        "Difference(9)",
        "Gradient(1, 1)",
        "Gradient(1, 5)",
        "Gradient(4, 1)",
        "Gradient(2, 2)",
        "Gradient(5, 7)",
        "Stack([Gradient(3, 2), Identity(6), Identity(6)])",
    ];
    for text in closed {
        assert!(operator(text).known_norm().is_some(), "{text}");
        assert_sound(operator(text));
    }
    assert_sound(operator("Stack([Difference(3), Drawn(2, 3, Signs), [[1, 2, 3]]])"));
    let means = Some(Arc::new(vec![0.5, -1.0]));
    assert_sound(Box::new(Centred { features: operator("Drawn(4, 2, Normal(0, 1))"), means, has_intercept: true }));
}

#[test]
fn so_have_the_operators_of_images() {
    let lopsided = |height, width| Kernel { height, width, entries: Stream::new(3).vector(height * width, -0.2, 1.0) };
    let blur = |shape| Box::new(Convolution::separable(shape, vec![0.1, 0.2, 0.3, 0.15, 0.25]));
    let mask = || Box::new(Mask((0..32).map(|place| f64::from(place % 3 != 0)).collect()));
    let maps: [LinearMap; 9] = [
        blur([6, 7]),
        // The kernel wraps around more than once.
        blur([1, 2]),
        Box::new(Convolution::new([4, 6], lopsided(3, 5))),
        Box::new(Convolution::new([2, 3], lopsided(7, 9))),
        Box::new(Haar::new([4, 8], 2)),
        mask(),
        product(mask(), blur([4, 8])),
        product(blur([4, 8]), Box::new(Haar::new([4, 8], 1))),
        transposed(operator("Gradient(3, 2)")),
    ];
    maps.into_iter().for_each(assert_sound);
}

#[test]
fn a_matrix_that_is_cut_into_parts_has_its_adjoint_too() {
    let mut map = operator("Drawn(703, 101, Normal(0, 1))");
    let mut stream = Stream::new(2);
    let [x, y] = [101, 703].map(|length| stream.vector(length, -1.0, 1.0));
    let mut image = vec![f64::NAN; 703];
    let mut back = vec![f64::NAN; 101];
    // Twice, since the parts' sums are kept.
    for _ in 0..2 {
        map.apply(&x, &mut image).and(map.apply_transposed(&y, &mut back)).unwrap();
        assert_near(&[dot(&image, &y)], &[dot(&x, &back)], 1e-11);
    }
}

#[test]
fn products_worked_by_hand() {
    let product = |text: &str, x: &[f64]| {
        let mut out = vec![0.0; operator(text).shape().0];
        operator(text).apply(x, &mut out).map(|()| out).unwrap()
    };
    assert_eq!(product("Stack([Difference(3), Identity(3)])", &[1.0, 4.0, 9.0]), [3.0, 5.0, 1.0, 4.0, 9.0]);
    assert_eq!(product("Gradient(2, 2)", &[1.0, 2.0, 4.0, 8.0]), [3.0, 1.0, 6.0, 0.0, 0.0, 4.0, 0.0, 0.0]);
    assert_eq!(
        as_rows(&mut operator(r#"Entries(2, 3, "10*i + j + rows/columns - 2/3")"#)).into_entries(),
        [11.0, 12.0, 13.0, 21.0, 22.0, 23.0]
    );
}

#[test]
fn draws_are_numpys() {
    // RandomState(1): a normal number, a uniform one, and the other of the pair.
    let mut stream = Stream::new(1);
    assert_eq!(
        [stream.normal(), stream.uniform(0.0, 1.0), stream.normal()],
        [1.6243453636632417, 0.00011437481734488664, -0.6117564136500754]
    );
    let drawn = as_rows(&mut operator("Drawn(2, 2, Normal(1, 2))")).into_entries();
    assert_near(&drawn, &[4.248690727326483, -0.22351282730015076, -0.05634350452691139, -1.145937244312341], 1e-15);
}
