//! Reads TOML, with error messages in the user's terms and not in Rust's types.

use std::{fmt::Display, ops::Range, str::FromStr};

use toml::de::{DeTable, DeValue};

/// An error in a TOML file: its byte offset and its message.
pub(crate) struct Mistake(usize, String);

/// A key and its value.
pub(crate) struct Item<'a> {
    text: &'a str,
    key: &'a str,
    key_start: usize,
    value: &'a DeValue<'a>,
    span: Range<usize>,
}

/// Gives `read` the top table. An error is a line number and a message.
pub(crate) fn read_toml<T>(
    text: &str,
    read: impl FnOnce(&Item) -> Result<T, Mistake>,
) -> Result<T, (usize, String)> {
    let text = text.trim_start_matches('\u{feff}');
    let table = DeTable::parse(text).map_err(|error| malformed(text, &error));
    let result = table.and_then(|table| {
        let value = &DeValue::Table(table.into_inner());
        read(&Item { text, key: "", key_start: 0, value, span: 0..0 })
    });
    result.map_err(|Mistake(at, message)| (line_of(text, at), message))
}

fn line_of(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

impl<'a> Item<'a> {
    pub(crate) fn key(&self) -> &'a str {
        self.key
    }

    pub(crate) fn key_as_name<T: FromStr<Err: Display>>(&self) -> Result<T, Mistake> {
        self.key.parse().map_err(|error| self.mistake(error))
    }

    pub(crate) fn is_table(&self) -> bool {
        self.value.is_table()
    }

    /// The entries of a table, in file order.
    pub(crate) fn table(&self) -> Result<Vec<Item<'a>>, Mistake> {
        let table = self.value.as_table().ok_or_else(|| {
            self.mistake(format!("{0} is a table: write [{0}], and its settings below", self.key))
        })?;
        let items = table.iter().map(|(key, value)| Item {
            text: self.text,
            key: key.get_ref(),
            key_start: key.span().start,
            value: value.get_ref(),
            span: value.span(),
        });
        let mut items: Vec<_> = items.collect();
        items.sort_by_key(|item| item.key_start);
        Ok(items)
    }

    pub(crate) fn line(&self) -> usize {
        line_of(self.text, self.key_start)
    }

    /// The members of a list, each with the list's key for use in errors.
    pub(crate) fn list(&self, example: &str) -> Result<Vec<Item<'a>>, Mistake> {
        let list = self
            .value
            .as_array()
            .ok_or_else(|| self.wants(&format!("a list, such as {example}")))?;
        Ok(list.iter().map(|it| Item { value: it.get_ref(), span: it.span(), ..*self }).collect())
    }

    pub(crate) fn text(&self, example: &str) -> Result<&'a str, Mistake> {
        self.value
            .as_str()
            .ok_or_else(|| self.wants(&format!("text in quotes, such as {example:?}")))
    }

    pub(crate) fn name<T: FromStr<Err: Display>>(&self, example: &str) -> Result<T, Mistake> {
        self.text(example)?.parse().map_err(|error| self.mistake(error))
    }

    pub(crate) fn switch(&self) -> Result<bool, Mistake> {
        self.value.as_bool().ok_or_else(|| self.wants_unquoted("true or false"))
    }

    pub(crate) fn number<T>(&self, most: T) -> Result<T, Mistake>
    where
        T: TryFrom<i128> + Display + PartialOrd,
    {
        let written =
            self.value.as_integer().ok_or_else(|| self.wants_unquoted("a whole number"))?;
        let value = i128::from_str_radix(written.as_str(), written.radix()).unwrap_or(i128::MAX);
        T::try_from(value).ok().filter(|it| *it <= most).ok_or_else(|| match value {
            ..0 => self.wants("a number that is 0 or more"),
            _ => self.wants(&format!("a number up to {most}")),
        })
    }

    pub(crate) fn unknown(&self, known: &str) -> Mistake {
        self.mistake(format!("unknown field `{}`: use {known}", self.key.escape_debug()))
    }

    pub(crate) fn mistake(&self, message: impl Display) -> Mistake {
        Mistake(self.key_start, message.to_string())
    }

    fn wants_unquoted(&self, what: &str) -> Mistake {
        self.wants(&format!("{what}{}", if self.value.is_str() { " without quotes" } else { "" }))
    }

    fn wants(&self, what: &str) -> Mistake {
        let written = self.text.get(self.span.clone()).and_then(|it| it.lines().next());
        self.mistake(format!("{} takes {what}, not {}", self.key, written.unwrap_or("this")))
    }
}

/// Explains a TOML syntax error. The parser's own message names what it expected, which is seldom
/// the cause.
fn malformed(text: &str, error: &toml::de::Error) -> Mistake {
    let at = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
    let start = text[..at].rfind('\n').map_or(0, |it| it + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let cause = odd_character(line).or_else(|| missing_quotes(line));
    Mistake(at, cause.unwrap_or_else(|| format!("{}, in `{}`", error.message(), line.trim())))
}

/// Describes a character outside strings that was probably pasted from a web page, such as a curly
/// quote.
fn odd_character(line: &str) -> Option<String> {
    let mut quote = None;
    let mut outside_strings = line.chars().zip(1..).filter(|&(character, _)| {
        let was_open = quote.is_some();
        quote = match quote {
            None => Some(character).filter(|it| "\"'".contains(*it)),
            open => open.filter(|&it| it != character),
        };
        !was_open
    });
    let (odd, column) = outside_strings
        .find(|it| it.0 == '#' || !(it.0.is_ascii_graphic() || " \t".contains(it.0)))?;
    let (name, cure) = match odd {
        '#' => return None,
        '\u{a0}' | '\u{202f}' => ("a no-break space".into(), "type a plain space instead"),
        '\u{2018}'..='\u{201f}' => (format!("a curly quote, {odd}"), "type \" instead"),
        '\r' => ("a carriage return".into(), "save the file with LF or CR LF line ends"),
        _ => (format!("the character U+{:04X}", u32::from(odd)), "retype it or remove it"),
    };
    Some(format!("column {column} has {name}: {cure}"))
}

fn missing_quotes(line: &str) -> Option<String> {
    let (key, value) = line.split('#').next()?.split_once('=')?;
    let (key, value) = (key.trim(), value.trim());
    let is_word = |it: char| it.is_ascii_alphanumeric() || "-_".contains(it);
    let bare = if !key.contains(['"', '\'']) && key.contains(['*', '/', '?']) {
        key
    } else if value.starts_with(char::is_alphabetic) && value.chars().all(is_word) {
        if ["true", "false"].iter().any(|it| it.eq_ignore_ascii_case(value)) {
            return value
                .contains(char::is_uppercase)
                .then(|| format!("write {value} in lower case"));
        }
        value
    } else {
        return None;
    };
    Some(format!("put {bare} in quotes, as \"{bare}\""))
}
