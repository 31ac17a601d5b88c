//! The private lines `#! points N`, and which problem each is for.

use crate::english::quote;
use crate::error::{Error, Result};

/// The points that a private line gives, if it gives any.
pub fn given(private: &str) -> Result<Option<f64>> {
    let (word, rest) = private.trim().split_once([' ', ':', '=']).unwrap_or((private.trim(), ""));
    let number = rest.trim_start_matches([' ', ':', '=']);
    let is_sentence = number.contains(' ') && number.starts_with(char::is_alphabetic);
    if !["points", "point"].contains(&&*word.to_lowercase()) || is_sentence {
        return Ok(None);
    }
    let first = number.split(' ').next().unwrap_or_default();
    match first.replace(',', ".").parse::<f64>() {
        Ok(points) if (0.0..1e6).contains(&points) => Ok(Some(points)),
        _ => Err(Error::new(format!(
            "{} gives no number of points",
            quote(&format!("#! {private}"))
        ))
        .help("write `#! points 3` above the problem")),
    }
}

/// One such line.
#[derive(Clone, Copy, Debug)]
pub struct PointsLine {
    pub points: f64,
    /// How many problems come before it.
    pub posed: usize,
    /// Whether it stands with the last of those, and not with the next.
    pub looks_back: bool,
}

/// The points of each of so many problems. Where nothing sets the problems apart, the lines may also
/// each follow their problem.
pub fn assigned(lines: &[PointsLine], problems: usize) -> Result<Vec<Option<f64>>> {
    let assign = |all_look_back: bool| {
        let mut points = vec![None; problems];
        for line in lines {
            let looks_back = all_look_back || line.looks_back || line.posed == problems;
            let index = line.posed.saturating_sub(looks_back.into());
            if points.get_mut(index).and_then(|place| place.replace(line.points)).is_some() {
                return Err(Error::new(format!("problem {} is given points twice", index + 1))
                    .help("write one `#! points N` just above each problem"));
            }
        }
        Ok(points)
    };
    assign(false).or_else(|error| assign(true).map_err(|_| error))
}
