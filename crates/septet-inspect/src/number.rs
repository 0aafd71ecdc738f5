//! Phone numbers.

/// Whether two ways of writing a number, such as national and international, can mean the same one.
pub fn same_number(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|number| number.trim_start_matches(['+', '0']));
    let (short, long) = if one.len() < other.len() { (one, other) } else { (other, one) };
    short == long || (short.len() >= 7 && long.ends_with(short))
}
