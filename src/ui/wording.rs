//! Numbers and counts as the page writes them.

use crate::model::number::significant;
use crate::worker::protocol::Interval;

/// With a larger error, even the three digits of a cell would claim too much.
pub const ROUGH: f64 = 1e-3;

/// A distance to four digits. Only exactly 0 or 1 reads as that.
pub fn distance(value: f64) -> String {
    match value {
        0.0 | 1.0 => value.to_string(),
        _ if value < 1e-12 => "≈0".to_owned(),
        _ if value < 1e-3 => significant(value, 3),
        _ if value > 0.9999 => "≈1".to_owned(),
        _ => format!("{value:.4}"),
    }
}

/// A distance, or its two bounds where those are further apart than the tolerance allows.
pub fn interval(interval: Interval, tolerance: f64) -> String {
    if interval.error_bound() <= tolerance {
        return distance(interval.distance);
    }
    let digits = (1.0 - (interval.upper - interval.lower).log10()).clamp(3.0, 12.0) as usize;
    let unit = 10_f64.powi(digits as i32);
    let (lower, upper) =
        ((interval.lower * unit).floor() / unit, (interval.upper * unit).ceil() / unit);
    format!("{lower:.digits$} to {upper:.digits$}")
}

/// Two digits and a question mark, if more would mislead. For where an interval has no room.
pub fn if_rough(interval: Interval) -> Option<String> {
    (interval.error_bound() > ROUGH).then(|| format!("{:.2}?", interval.distance))
}

/// A change, with its sign.
pub fn change(value: f64) -> String {
    format!("{}{}", if value < 0.0 { '−' } else { '+' }, distance(value.abs()))
}

/// An error bound, rounded up to one digit.
pub fn bound(error: f64) -> String {
    let rounded = |value: f64| format!("{value:.0e}");
    let holds = |text: &String| text.parse().is_ok_and(|value: f64| value >= error);
    let text =
        (0..20).map(|step| rounded(error * 1.05_f64.powi(step))).find(holds).unwrap_or_default();
    match text.parse::<f64>() {
        Ok(value @ 1e-3..1e4) => value.to_string(),
        _ => text,
    }
}

pub fn duration(milliseconds: f64) -> String {
    match milliseconds {
        ..0.1 => "<0.1 ms".to_owned(),
        ..10.0 => format!("{milliseconds:.1} ms"),
        ..1000.0 => format!("{milliseconds:.0} ms"),
        _ => format!("{:.1} s", milliseconds / 1000.0),
    }
}

/// Such as `1 state` or `2,016 classes`.
pub fn count(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{digits} {noun}{ending}")
}

pub fn ago(milliseconds: f64) -> String {
    match (milliseconds / 60_000.0) as usize {
        0 => "just now".to_owned(),
        minutes @ ..60 => format!("{} ago", count(minutes, "minute")),
        minutes @ ..1440 => format!("{} ago", count(minutes / 60, "hour")),
        minutes => format!("{} ago", count(minutes / 1440, "day")),
    }
}

/// At most `length` characters.
pub fn clipped(text: &str, length: usize) -> String {
    if text.chars().nth(length).is_none() {
        return text.to_owned();
    }
    text.chars().take(length.saturating_sub(1)).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_exact_ends_read_as_exact() {
        let shown = [0.0, 1e-300, 2.5e-7, 0.226_480_7, 0.999_999, 1.0].map(distance);
        assert_eq!(shown, ["0", "≈0", "2.5e-7", "0.2265", "≈1", "1"]);
    }

    #[test]
    fn bounds_are_rounded_outwards() {
        assert_eq!(interval(Interval::between(0.12349, 0.2, 0.23411), 1e-9), "0.123 to 0.235");
        assert_eq!([1e-9, 1.04e-9, 9.4e-10].map(bound), ["1e-9", "2e-9", "1e-9"]);
        assert_eq!([0.35, 0.0021, 12.0].map(bound), ["0.4", "0.003", "20"]);
    }

    #[test]
    fn counts_agree_with_their_noun() {
        let counts = [count(1, "class"), count(147, "class"), count(1_002_016, "state")];
        assert_eq!(counts, ["1 class", "147 classes", "1,002,016 states"]);
    }
}
