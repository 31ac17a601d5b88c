//! One spelling for each number: `0x1f`, `3_1` and `62r2` are all `31`.

use num_bigint::BigUint;

use super::token::character;

/// `None` if the token is no number, as `0b2` and `1e999` are not.
pub fn canonical(token: &str) -> Option<String> {
    let (sign, digits) = token.split_at(usize::from(token.starts_with('-')));
    let whole =
        |digits: &str, radix| BigUint::parse_bytes(digits.replace(' ', "").as_bytes(), radix);
    let magnitude = match digits.split_at_checked(2) {
        Some(("0'", rest)) => u32::from(character(rest)?.0).to_string(),
        Some(("0x", rest)) => whole(rest, 16)?.to_string(),
        Some(("0o", rest)) => whole(rest, 8)?.to_string(),
        Some(("0b", rest)) => whole(rest, 2)?.to_string(),
        _ if let Some((radix, rest)) = digits.split_once('\'') => {
            whole(rest, radix.parse().ok().filter(|radix| (2..=36).contains(radix))?)?.to_string()
        }
        _ if let Some((above, below)) = digits.split_once('r') => {
            fraction(whole(above, 10)?, whole(below, 10)?)?
        }
        _ if digits.ends_with("Inf") => "1.0Inf".into(),
        _ if digits.ends_with("NaN") => "1.5NaN".into(),
        _ if digits.contains(['.', 'e', 'E']) => {
            let shortest = format!("{:?}", digits.parse().ok().filter(|it: &f64| it.is_finite())?);
            if shortest.contains('.') { shortest } else { shortest.replace('e', ".0e") }
        }
        _ => whole(digits, 10)?.to_string(),
    };
    Some(if magnitude == "0" { magnitude } else { format!("{sign}{magnitude}") })
}

/// Whether the number has groups of digits that format 2 did not have: `1 000` or `0xFF_FF`.
pub fn has_new_groups(token: &str) -> bool {
    !token.trim_start_matches('-').starts_with("0'")
        && (token.contains(' ') || token.contains('_') && token.contains(['x', 'o', 'b', '\'']))
}

fn fraction(above: BigUint, below: BigUint) -> Option<String> {
    let (mut divisor, mut rest) = (above.clone(), Some(below.clone()).filter(|it| it.bits() > 0)?);
    while rest.bits() > 0 {
        (divisor, rest) = (rest.clone(), divisor % rest);
    }
    let (above, below) = (above / &divisor, below / &divisor);
    Some(if below.bits() == 1 { above.to_string() } else { format!("{above}r{below}") })
}

#[cfg(test)]
mod tests {
    use super::canonical;

    #[test]
    fn equal_numbers_are_spelled_alike() {
        for same in
            ["31", "031", "0x1f", "0x1_f", "3_1", "0 031", "62r2", "16'1F", "0'\\x1f\\", "0b11111"]
        {
            assert_eq!(canonical(same).unwrap(), "31");
        }
        let spelled =
            ["1.50", "1e3", "1e100", "-0", "-0.0", "-2r4"].map(|it| canonical(it).unwrap());
        assert_eq!(spelled, ["1.5", "1000.0", "1.0e100", "0", "-0.0", "-1r2"]);
        assert_eq!(["0b2", "1e999", "1r0", "99'a", "0'"].map(canonical), [const { None }; 5]);
    }
}
