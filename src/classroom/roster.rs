//! The students of a class, from a list of names or a spreadsheet's CSV, and whose a file is.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::english::{list, quote};
use crate::error::{Error, Result};
use crate::shell::answer_file::require_plain;
use crate::shell::disk::open_any;
use crate::shell::{Attempt, Script, Source};
use crate::syntax::clean::visible;

/// Headings of columns, without their spaces and accents.
const WHOLE_NAME: &str = "name names fullname student students studentname displayname participant \
    participants nom nombre nome naam teilnehmer";
const FIRST_NAME: &str = "first firstname firstnames given givenname givennames forename forenames \
    vorname prenom voornaam";
const LAST_NAME: &str = "last lastname surname family familyname nachname familienname \
    nomdefamille apellido apellidos cognome achternaam";
/// Parts of the headings of columns that tell students apart.
const IDENTIFYING: &str = "id number no nr mail email username user login matrikelnummer \
    studentid userid emailaddress";

#[derive(Debug)]
pub struct Student {
    /// The name as the sheet shows it.
    pub title: String,
    /// What the version is drawn from: the words of the name, in a form that does not depend on
    /// their order, case or accents.
    pub key: String,
    /// The words of the name, and of each number, login or address.
    aliases: Vec<Vec<String>>,
}

#[derive(Debug)]
pub struct Roster {
    pub students: Vec<Student>,
}

/// In lower case and without accents. `AdaLovelace2` has three.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in text.nfkd().filter(|&it| !is_combining_mark(it) && !"'’ʼ".contains(it)) {
        if last.is_numeric() != character.is_numeric() {
            spaced.push(' ');
        }
        match character.to_lowercase().next().unwrap_or(character) {
            'ß' => spaced += "ss",
            'ø' => spaced.push('o'),
            'ł' => spaced.push('l'),
            'đ' => spaced.push('d'),
            'ı' => spaced.push('i'),
            other => spaced.push(if other.is_alphanumeric() { other } else { ' ' }),
        }
        last = character;
    }
    spaced.split_whitespace().map(Into::into).collect()
}

/// The name as those write it who have no umlauts.
fn transcribed(name: &str) -> String {
    name.nfc()
        .collect::<String>()
        .to_lowercase()
        .replace('ä', "ae")
        .replace('ö', "oe")
        .replace('ü', "ue")
}

fn is_heading(headings: &str, cell: &str) -> bool {
    let cell = words(cell.split('(').next().unwrap_or(cell)).concat();
    headings.split(' ').any(|heading| heading == cell)
}

fn identifies(heading: &str) -> bool {
    is_heading(IDENTIFYING, heading) || words(heading).iter().any(|it| is_heading(IDENTIFYING, it))
}

fn is_name(cell: &str) -> bool {
    cell.contains(char::is_alphabetic)
        && !cell.contains(|it: char| it == '@' || it.is_ascii_digit())
}

/// The rows that are not empty, each with its line.
fn rows(text: &str) -> Vec<(usize, Vec<String>)> {
    let uses = |sign: &u8| text.lines().filter(|line| line.as_bytes().contains(sign)).count();
    let delimiter = [b',', b'|', b';', b'\t'].into_iter().max_by_key(uses).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter).comment(Some(b'#'));
    let row = |record: csv::StringRecord| {
        let cell = |cell: &str| {
            let cell = cell.replace(['\u{FEFF}', '\u{200B}', '\x1a'], "");
            let words: Vec<&str> = cell.split_whitespace().collect();
            visible(words.join(" ").trim_matches('"')).nfc().collect::<String>()
        };
        let line = record.position().map_or(0, |position| position.line() as usize);
        (line, record.iter().map(cell).collect::<Vec<_>>())
    };
    let rows = reader.from_reader(text.as_bytes()).into_records().flatten().map(row);
    rows.filter(|(_, cells)| cells[0] != "sep=" && cells.iter().any(|it| !words(it).is_empty()))
        .collect()
}

/// The name in a row, and what else tells its student from others.
fn entry<'c>(header: Option<&[String]>, cells: &'c [String]) -> (String, Vec<&'c str>) {
    let filled = || cells.iter().map(String::as_str).filter(|cell| !cell.is_empty());
    let Some(header) = header else {
        // A number or a bullet may come before the name.
        let bare = |cell: &'c str| match cell.split_once(' ') {
            Some((mark, name)) if !mark.contains(char::is_alphabetic) && mark.len() <= 4 => name,
            _ => cell,
        };
        let (mut names, others): (Vec<&str>, Vec<&str>) =
            filled().map(bare).partition(|it| is_name(it));
        // A second cell goes on with the name, as in `Lovelace, Ada`. A lone letter is a group.
        let is_whole = names.first().is_some_and(|it| it.contains(' ')) && cells.len() > 2;
        names.retain(|name| !name.is_ascii() || name.len() > 1);
        names.truncate(if is_whole { 1 } else { 2 });
        return (
            names.join(", "),
            others.into_iter().filter(|it| it.len() > 2 || names.is_empty()).collect(),
        );
    };
    let column = |headings| header.iter().position(|it| is_heading(headings, it));
    let columns = match (column(FIRST_NAME), column(LAST_NAME), column(WHOLE_NAME)) {
        (Some(first), Some(last), _) | (Some(first), None, Some(last)) => vec![first, last],
        (None, Some(last), Some(first))
            if !cells.get(first).zip(cells.get(last)).is_some_and(|(a, b)| a.contains(b)) =>
        {
            vec![first, last]
        }
        // One column of names may have commas in it, without quotes.
        _ if header.len() == 1 => return entry(None, cells),
        (first, last, whole) => whole.or(last).or(first).into_iter().collect(),
    };
    let names: Vec<&str> =
        columns.iter().filter_map(|&it| cells.get(it)).map(String::as_str).collect();
    let others =
        header.iter().zip(cells).filter(|(heading, cell)| identifies(heading) && !cell.is_empty());
    (names.join(" ").trim().into(), others.map(|(_, cell)| &**cell).collect())
}

impl Student {
    fn new(name: &str, others: &[&str]) -> Option<Self> {
        let title = if words(name).is_empty() { others.first()? } else { name };
        let mut sorted = words(title);
        sorted.sort();
        let logins = others.iter().map(|other| other.split('@').next().unwrap_or(other));
        let others = logins.map(words).filter(|alias| alias.concat().len() > 2);
        let aliases =
            [words(title), words(&transcribed(title))].into_iter().chain(others).collect();
        Some(Self { title: title.into(), key: sorted.join(" "), aliases })
    }

    /// The name as a part of the name of a file.
    pub fn slug(&self) -> String {
        words(&self.title).join("-")
    }

    /// How many letters of the text name the student. With `wholly`, only a whole name does.
    fn evidence(&self, text: &[String], wholly: bool) -> usize {
        // A name may be written without its spaces, in either order.
        let runs = || (1..=4).flat_map(|length| text.windows(length)).map(<[String]>::concat);
        let is_named = |alias: &&Vec<String>| {
            let turned = |by| [&alias[by..], &alias[..by]].concat().concat();
            alias.iter().all(|word| text.contains(word))
                || runs().any(|run| (0..alias.len()).any(|by| turned(by) == run))
        };
        if wholly {
            return self
                .aliases
                .iter()
                .filter(is_named)
                .map(|it| it.concat().len())
                .max()
                .unwrap_or(0);
        }
        let is_telling = |word: &&String| word.len() > 2 && is_name(word) && text.contains(word);
        self.aliases[0].iter().filter(is_telling).count()
    }
}

impl Roster {
    pub fn read(path: &Path) -> Attempt<Self> {
        let failure = |line, error| {
            Source { file: Some(path.into()), line, ..Source::default() }
                .diagnose(Some("read"), error)
        };
        let mut input = open_any(path).map_err(|error| failure(0, error))?;
        require_plain(&mut input).map_err(|error| failure(1, error))?;
        let (mut script, mut text) = (Script::new(input, Some(path.into())), String::new());
        while let Some((line, _)) = script.line().map_err(|error| script.failure(error))? {
            text.extend([line.trim_start_matches('\u{FEFF}'), "\n"]);
        }
        Self::of(&text).map_err(|(line, error)| failure(line, error))
    }

    /// An error comes with its line.
    fn of(text: &str) -> Result<Self, (usize, Error)> {
        let rows = rows(text);
        let names_a_column = |cell: &String| {
            [WHOLE_NAME, FIRST_NAME, LAST_NAME].iter().any(|it| is_heading(it, cell))
                || is_heading(IDENTIFYING, cell)
        };
        // A title may stand above the header.
        let top = rows.iter().take(8).position(|(_, cells)| cells.iter().any(names_a_column));
        let header = top.map(|top| &rows[top].1[..]);
        let (mut students, mut found) = (Vec::new(), Vec::new());
        for (line, cells) in rows.iter().skip(top.map_or(0, |top| top + 1)) {
            let (name, others) = entry(header, cells);
            let is_no_student =
                Some(&cells[..]) == header || is_heading("total sum average pointspossible", &name);
            if let Some(student) = Student::new(&name, &others).filter(|_| !is_no_student) {
                found.push((*line, student.key.clone(), others));
                students.push(student);
            }
        }
        // Namesakes are told apart by what else their rows have.
        for (student, (line, key, others)) in students.iter_mut().zip(&found) {
            let mut namesakes = found.iter().filter(|it| it.1 == *key && it.0 != *line).peekable();
            let Some(&&(other_line, ..)) = namesakes.peek() else { continue };
            let own = others.iter().find(|own| !namesakes.clone().any(|it| it.2.contains(own)));
            let own = own.ok_or_else(|| {
                let error =
                    Error::new(format!("{} is also in line {other_line}", quote(&student.title)));
                (*line, error.help("tell namesakes apart by a column of numbers or addresses"))
            })?;
            student.title += &format!(" ({own})");
            student.key += &format!(" {}", words(own).join(" "));
        }
        match students.is_empty() {
            true => Err((1, Error::new("the roster has no name").help("write one name a line"))),
            false => Ok(Self { students }),
        }
    }

    /// The student who is named in the name of the file or of its folder, or else in `heading`. A
    /// part of a name will do in the name of the file, if nobody else has it.
    pub fn author(&self, file: &Path, heading: &[&str]) -> Result<&Student> {
        let name =
            |path: Option<&std::ffi::OsStr>| words(&path.unwrap_or_default().to_string_lossy());
        let (stem, folder) =
            (name(file.file_stem()), name(file.parent().and_then(Path::file_name)));
        let mut candidates: Vec<&Student> = self.students.iter().collect();
        let places =
            [(&stem, true), (&folder, true), (&words(&heading.join(" ")), true), (&stem, false)];
        for (text, wholly) in places {
            let most = candidates.iter().map(|it| it.evidence(text, wholly)).max().unwrap_or(0);
            candidates.retain(|it| it.evidence(text, wholly) == most);
            let by_number = |it: &&&Student| {
                it.aliases[2..].iter().any(|alias| alias.iter().all(|word| text.contains(word)))
            };
            match (&candidates[..], &candidates.iter().filter(by_number).collect::<Vec<_>>()[..]) {
                ([only], _) | (_, &[only]) if most > 0 => return Ok(only),
                _ => {}
            }
        }
        Err(Error::new(match candidates.len() {
            all if all == self.students.len()
                && (all > 2 || candidates[0].evidence(&stem, false) == 0) =>
            {
                "it names nobody of the roster: put the student's name in its name or first line"
                    .into()
            }
            _ => format!(
                "it may be of {}: put the whole name or the number in its name",
                list(candidates.iter().take(6).map(|it| &it.title), "or")
            ),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_and_any_spreadsheet_give_the_same_students() {
        for text in [
            "Zoë Müller\n\nAda King\n",
            "# Group 1\n1. MULLER Zoe\n2. ada  king",
            "Müller, Zoë\nKing, Ada",
            "Name\nMüller, Zoë\nKing, Ada",
            "17234,Zoë Müller,z@example.org\n17235,Ada King,a@example.org",
            "sep=;\nLogic 1;;\n;;\nID;Nachname;Vorname\n1;Müller;Zoë\n2;King;Ada\n;;",
            "Student,Section\n\"Müller, Zoë\",North\n\"King, Ada\",South\nTotal,2",
            "First name\tSurname\tEmail address\nZoë\tMüller\tz@example.org\nAda\tKing\t",
        ] {
            let keys: Vec<_> =
                Roster::of(text).unwrap().students.into_iter().map(|it| it.key).collect();
            assert_eq!(keys, ["muller zoe", "ada king"], "{text}");
        }
        assert!(
            Roster::of("Ada King\nKing, Ada").unwrap_err().1.message.contains("also in line 2")
        );
    }

    #[test]
    fn a_file_is_of_the_one_student_whom_it_names() {
        let text =
            "name,id\nZoë Müller,101\nAda King,102\nAda King,103\nAda King Lee,104\nBo Lee,105";
        let roster = Roster::of(text).unwrap();
        let author = |file: &str, heading| {
            roster.author(file.as_ref(), &[heading]).map(|it| &*it.title).ok()
        };
        for file in [
            "zoe-muller.txt",
            "Mueller_Zoe_2.txt",
            "ZoeMuller.txt",
            "Zoë Müller_9/a.txt",
            "101.txt",
            "zoe.txt",
        ] {
            assert_eq!(author(file, ""), Some("Zoë Müller"), "{file}");
        }
        assert_eq!(author("a.txt", "Name: Lee, Bo"), Some("Bo Lee"));
        assert_eq!(author("ada-king-103.txt", ""), Some("Ada King (103)"));
        assert_eq!(author("ada-king-lee.txt", ""), Some("Ada King Lee"));
        assert_eq!(["ada-king.txt", "lee.txt", "a.txt"].map(|file| author(file, "")), [None; 3]);
    }
}
