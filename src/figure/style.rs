//! Colours that colour-blind readers can tell apart, and dashes and markers for grey print.

use super::Point;
use crate::preset::styles::Rgb;
use crate::preset::{Line, Look, Marker, Style};

/// Curves whose numbers differ by a multiple of this look alike: the colours, greys, dashes and markers all divide it.
pub const PERIOD: usize = 840;
pub const COLOURS: usize = 8;
/// Okabe and Ito's colours, without the yellow that vanishes on white.
const ON_LIGHT: [u32; COLOURS] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333, 0x7a4fb5];
const ON_DARK: [u32; COLOURS] = [0x4aa8f0, 0xff8040, 0x2fd0a0, 0xe899c4, 0xf5c542, 0xa8e0ff, 0xdddddd, 0xb592f0];
/// In place of the colours, where a look is grey. Dashes and markers tell the curves apart then.
const GREYS: [u8; 3] = [0x00, 0x5a, 0x8c];
const VIRIDIS: [u32; 6] = [0x440154, 0x414487, 0x2a788e, 0x22a884, 0x7ad151, 0xfde725];

/// In line widths. Seven of them against eight colours give 56 different curves.
const DASHES: [&[f64]; 7] =
    [&[], &[5.0, 2.0], &[6.0, 1.6, 1.2, 1.6], &[1.2, 1.6], &[9.0, 2.5], &[5.0, 1.5, 1.2, 1.5, 1.2, 1.5], &[2.8, 2.8]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tint {
    Series(usize),
    /// The colour that was chosen for the series of this number.
    Chosen(usize, Rgb),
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

/// The grey that is as bright as `colour`.
fn grey_of(colour: Rgb) -> u8 {
    colour.into_iter().zip([0.299, 0.587, 0.114]).map(|(level, weight)| weight * f64::from(level)).sum::<f64>().round()
        as u8
}

impl Tint {
    /// The tint of the curve that has this number and style.
    pub fn of_curve(number: usize, chosen: Style) -> Self {
        chosen.colour.map_or(Self::Series(number), |colour| Self::Chosen(number, colour))
    }

    /// What this look makes of it.
    pub fn under(self, look: Look) -> Self {
        if look.is_grey { self.in_grey() } else { self }
    }

    fn in_grey(self) -> Self {
        let grey = grey_of(self.rgb(false));
        match self {
            Self::Series(number) => Self::Chosen(number, [GREYS[number % GREYS.len()]; 3]),
            Self::Chosen(number, _) => Self::Chosen(number, [grey; 3]),
            // What is blended into the background must follow the window's theme.
            Self::Scale(_, paleness) if paleness > 0.0 => Self::Grey(1.0 - f64::from(grey) / 255.0),
            Self::Scale(..) | Self::Fixed(_) => Self::Fixed([grey; 3]),
            Self::Grey(_) => self,
        }
    }

    /// Its colour on white paper, as `#rrggbb`.
    pub fn hex(self) -> String {
        let [red, green, blue] = self.rgb(false);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    pub fn rgb(self, is_dark: bool) -> Rgb {
        let (background, text) = if is_dark { (rgb(0x16181d), rgb(0xe6e6e6)) } else { (rgb(0xffffff), rgb(0x1a1a1a)) };
        match self {
            Self::Series(style) => rgb(if is_dark { ON_DARK } else { ON_LIGHT }[style % ON_LIGHT.len()]),
            // Black is a usual choice for a paper, and would vanish in a dark window.
            Self::Chosen(_, colour) if is_dark => {
                blend(colour, text, (1.0 - f64::from(grey_of(colour)) / 130.0).max(0.0))
            }
            Self::Chosen(_, colour) => colour,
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

/// The lengths of the dashes and gaps of the curve that has this number and style.
pub fn dashes(number: usize, chosen: Style) -> &'static [f64] {
    DASHES[match chosen.line {
        None => number % DASHES.len(),
        Some(Line::Solid) => 0,
        Some(Line::Dashed) => 1,
        Some(Line::DashDot) => 2,
        Some(Line::Dotted) => 3,
    }]
}

/// The marker of the curve that has this number and style.
pub fn marker(number: usize, chosen: Style) -> Marker {
    let palette = [Marker::Circle, Marker::Square, Marker::Triangle, Marker::Diamond, Marker::Pentagon];
    chosen.marker.unwrap_or(palette[number % palette.len()])
}

/// A marker's corners, with y downwards. All can be seen from the centre.
pub fn outline(marker: Marker, centre: Point, radius: f64) -> Vec<Point> {
    // The corners of one arm, each as a share of the arm's angle and a distance from the centre.
    const ARM_OF_CROSS: &[Point] = &[[-0.15, 1.0], [0.15, 1.0], [0.5, 0.33]];
    let (arms, turn, scale, arm): (_, _, _, &[Point]) = match marker {
        Marker::Circle => (14, 0.0, 1.0, &[[0.0, 1.0]]),
        Marker::Square => (4, 0.5, 1.25, &[[0.0, 1.0]]),
        Marker::Triangle => (3, 0.0, 1.35, &[[0.0, 1.0]]),
        Marker::TriangleDown => (3, 0.5, 1.35, &[[0.0, 1.0]]),
        Marker::Diamond => (4, 0.0, 1.25, &[[0.0, 1.0]]),
        Marker::Pentagon => (5, 0.0, 1.15, &[[0.0, 1.0]]),
        Marker::Star => (5, 0.0, 1.7, &[[0.0, 1.0], [0.5, 0.45]]),
        Marker::Plus => (4, 0.0, 1.5, ARM_OF_CROSS),
        Marker::Cross => (4, 0.5, 1.5, ARM_OF_CROSS),
        Marker::None => return Vec::new(),
    };
    let corner = |k: i32, [share, reach]: Point| {
        let (sin, cos) = (std::f64::consts::TAU * (f64::from(k) + turn + share) / f64::from(arms)).sin_cos();
        [centre[0] + radius * scale * reach * sin, centre[1] - radius * scale * reach * cos]
    };
    (0..arms).flat_map(|k| arm.iter().map(move |&place| corner(k, place))).collect()
}
