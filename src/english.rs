//! Numbers, lists and quotations in messages.

/// A number with its thousands marked. One too long for a line keeps only its ends.
pub fn digits(number: impl ToString) -> String {
    let plain = number.to_string();
    let length = plain.len();
    if length > 60 {
        let (first, last) = (&plain[..12], &plain[length - 12..]);
        return format!("{first}...{last} ({} digits)", digits(length));
    }
    let mut marked = String::new();
    for (index, digit) in plain.chars().enumerate() {
        if index > 0 && (length - index).is_multiple_of(3) {
            marked.push(',');
        }
        marked.push(digit);
    }
    marked
}

/// "1 step", "2 steps", "3 branches".
pub fn count(number: impl ToString, noun: &str) -> String {
    let number = digits(number);
    let ending = match () {
        () if number == "1" => "",
        () if noun.ends_with("ch") => "es",
        () => "s",
    };
    format!("{number} {noun}{ending}")
}

/// "a", "a or b", "a, b or c".
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().into()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Items with commas between them.
pub fn commas<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The text, cut to at most `most` characters and an ellipsis.
pub fn abridge(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// A piece of input, in backticks, on one line and short.
pub fn quote(text: &str) -> String {
    format!("`{}`", abridge(text, 48).replace('\n', " "))
}

/// The known word that `word` is most likely a slip for.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let word = abridge(word, 32).to_lowercase();
    known.into_iter().min_by_key(|candidate| {
        let candidate = candidate.to_lowercase();
        let distance = strsim::damerau_levenshtein(&word, &candidate);
        let begun = word.len() > 2 && candidate.starts_with(&word);
        (if begun { distance.min(1) } else { distance }, candidate.get(..1) != word.get(..1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_lists_read_well() {
        assert_eq!(count(1, "branch"), "1 branch");
        assert_eq!(count(1_234_567, "branch"), "1,234,567 branches");
        assert_eq!(list(["a", "b", "c"], "or"), "a, b or c");
        assert_eq!(nearest("brnaches", ["auto", "branches"]), Some("branches"));
    }
}
