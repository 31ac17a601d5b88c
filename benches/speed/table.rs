//! Tables in Markdown, and their places in `docs/speed.md`.

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/speed.md");

pub struct Table {
    name: &'static str,
    /// A row is measured if its first cell has one of these words, or if there is none.
    wanted: Vec<String>,
    lines: Vec<String>,
}

impl Table {
    pub fn new(name: &'static str, wanted: Vec<String>) -> Self {
        println!("\n## {name}\n");
        Self { name, wanted, lines: Vec::new() }
    }

    fn push(&mut self, line: String) {
        println!("{line}");
        self.lines.push(line);
    }

    pub fn heading(&mut self, columns: &[&str]) {
        self.push(format!("| {} |", columns.join(" | ")));
        self.push(format!("|{}", " --- |".repeat(columns.len())));
    }

    pub fn row(&mut self, label: &str, measure: impl FnOnce() -> Vec<String>) {
        let is_named = |word: &String| label.split([' ', '`']).any(|part| part == word);
        if self.wanted.is_empty() || self.wanted.iter().any(is_named) {
            self.push(format!("| {label} | {} |", measure().join(" | ")));
        }
    }

    /// Writes the table under the heading that names it. If only some rows were wanted, they replace
    /// those with their labels.
    pub fn write(&self) {
        let page = std::fs::read_to_string(PAGE).unwrap();
        let mut lines: Vec<&str> = page.lines().collect();
        let heading = lines.iter().position(|line| line.ends_with(&format!("(`{}`)", self.name)));
        let start =
            (heading.expect("the page has the heading")..).find(|&at| lines[at].starts_with('|'));
        let start = start.unwrap();
        let end = start + lines[start..].iter().take_while(|line| line.starts_with('|')).count();
        if self.wanted.is_empty() && !self.lines.is_empty() {
            lines.splice(start..end, self.lines.iter().map(String::as_str));
        } else {
            for old in &mut lines[start..end] {
                let same = |new: &&String| new.split('|').nth(1) == old.split('|').nth(1);
                *old = self.lines.iter().find(same).map_or(*old, String::as_str);
            }
        }
        std::fs::write(PAGE, lines.join("\n") + "\n").unwrap();
    }
}

/// 1,000,000
pub fn digits(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", digits(number / 1000), number % 1000),
    }
}
