//! Suggestions for misspelt words.

/// The candidate that is closest to a misspelt word, if one is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |text: &str| text.to_lowercase().replace(['-', '_', ' '], "");
    let word = plain(word);
    let distances = candidates.into_iter().map(|name| (strsim::damerau_levenshtein(&word, &plain(name)), name));
    distances.min().filter(|(distance, _)| *distance <= word.chars().count().div_ceil(3).min(3)).map(|(_, name)| name)
}
