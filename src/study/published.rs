//! The papers' tables. Only verdicts read them.

macro_rules! tables {
    ($($preset:literal)*) => {
        &[$(($preset, include_str!(concat!("../../assets/published/", $preset, ".csv")))),*]
    };
}

static TABLES: &[(&str, &str)] = tables! {
    "malitsky2018-table1-chains" "malitsky2018-table1-budget" "malitsky2018-table2" "malitsky2018-table3"
    "malitsky2018-table4" "inertial-tseng-table1" "inertial-tseng-table2"
    "zhang2023-table1" "zhang2023-table2" "zhang2023-table3" "zhang2023-table4"
};

/// What a table says of one run. The columns before `method` say which instance it is.
pub(super) struct Published(Vec<(&'static str, &'static str)>);

pub(super) fn cells(preset: &str) -> Vec<Published> {
    let mut lines = TABLES.iter().filter(|(name, _)| *name == preset).flat_map(|(_, text)| text.lines());
    let header = lines.next().unwrap_or_default();
    lines.map(|line| Published(header.split(',').zip(line.split(',')).collect())).collect()
}

impl Published {
    pub fn text(&self, column: &str) -> &'static str {
        self.0.iter().find(|(name, _)| *name == column).map_or("", |(_, text)| text)
    }

    /// None for a dash.
    pub fn number(&self, column: &str) -> Option<f64> {
        self.text(column).parse().ok()
    }

    pub fn setting(&self) -> &[(&'static str, &'static str)] {
        &self.0[..self.0.iter().position(|(name, _)| *name == "method").unwrap_or(0)]
    }

    pub fn subject(&self) -> String {
        let part = |&(name, value): &(&str, &str)| {
            if name == "problem" { format!("{value}, ") } else { format!("{name} = {value}, ") }
        };
        self.setting().iter().map(part).collect::<String>() + self.text("method")
    }
}
