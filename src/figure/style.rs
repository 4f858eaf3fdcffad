//! Colours that colour-blind readers can tell apart, and dashes and markers for grey print.

use super::Point;

pub type Rgb = [u8; 3];

/// Okabe and Ito's colours, without the yellow that vanishes on white.
const ON_LIGHT: [u32; 8] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333, 0x7a4fb5];
const ON_DARK: [u32; 8] = [0x4aa8f0, 0xff8040, 0x2fd0a0, 0xe899c4, 0xf5c542, 0xa8e0ff, 0xdddddd, 0xb592f0];
const VIRIDIS: [u32; 6] = [0x440154, 0x414487, 0x2a788e, 0x22a884, 0x7ad151, 0xfde725];

/// In line widths. Seven of them against eight colours give 56 different curves.
const DASHES: [&[f64]; 7] =
    [&[], &[5.0, 2.0], &[6.0, 1.6, 1.2, 1.6], &[1.2, 1.6], &[9.0, 2.5], &[5.0, 1.5, 1.2, 1.5, 1.2, 1.5], &[2.8, 2.8]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tint {
    Series(usize),
    /// A place from 0 to 1 on the colour scale, and how far from 0 to 1 it is blended into the background.
    Scale(f64, f64),
    /// A grey between the background at 0 and the text's colour at 1.
    Grey(f64),
    Fixed(Rgb),
}

fn rgb(hex: u32) -> Rgb {
    [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8]
}

fn blend(from: Rgb, to: Rgb, share: f64) -> Rgb {
    std::array::from_fn(|k| (f64::from(from[k]) + share * (f64::from(to[k]) - f64::from(from[k]))).round() as u8)
}

impl Tint {
    /// Its colour on white paper, as `#rrggbb`.
    pub fn hex(self) -> String {
        let [red, green, blue] = self.rgb(false);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    pub fn rgb(self, is_dark: bool) -> Rgb {
        let (background, text) = if is_dark { (rgb(0x16181d), rgb(0xe6e6e6)) } else { (rgb(0xffffff), rgb(0x1a1a1a)) };
        match self {
            Self::Series(style) => rgb(if is_dark { ON_DARK } else { ON_LIGHT }[style % ON_LIGHT.len()]),
            Self::Scale(place, paleness) => {
                // The scale's dark end would vanish in a dark background.
                let lift = if is_dark && paleness > 0.0 { 0.3 } else { 0.0 };
                let place = (lift + (1.0 - lift) * place.clamp(0.0, 1.0)).min(1.0) * (VIRIDIS.len() - 1) as f64;
                let colour =
                    blend(rgb(VIRIDIS[place.floor() as usize]), rgb(VIRIDIS[place.ceil() as usize]), place.fract());
                blend(colour, background, paleness)
            }
            Self::Grey(share) => blend(background, text, share),
            Self::Fixed(colour) => colour,
        }
    }
}

pub fn dashes(style: usize) -> &'static [f64] {
    DASHES[style % DASHES.len()]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Pentagon,
    Star,
}

impl Marker {
    pub fn of(style: usize) -> Self {
        [Self::Circle, Self::Square, Self::Triangle, Self::Diamond, Self::Pentagon][style % 5]
    }

    /// Its corners, with y downwards. All can be seen from the centre.
    pub fn outline(self, centre: Point, radius: f64) -> Vec<Point> {
        let (corners, turn, scale) = match self {
            Self::Circle => (14, 0.0, 1.0),
            Self::Square => (4, 0.5, 1.25),
            Self::Triangle => (3, 0.0, 1.35),
            Self::Diamond => (4, 0.0, 1.25),
            Self::Pentagon => (5, 0.0, 1.15),
            Self::Star => (10, 0.0, 1.7),
        };
        let corner = |k: i32| {
            let (sin, cos) = (std::f64::consts::TAU * (f64::from(k) + turn) / f64::from(corners)).sin_cos();
            let reach = radius * scale * if self == Self::Star && k % 2 == 1 { 0.45 } else { 1.0 };
            [centre[0] + reach * sin, centre[1] - reach * cos]
        };
        (0..corners).map(corner).collect()
    }
}
