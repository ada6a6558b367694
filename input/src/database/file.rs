//! One file of Cremona's database as PARI ships it: `ellK` or `ellK.gz` holds the conductors 1000·K
//! to 1000·K + 999, as `[[N,["label",[a1,a2,a3,a4,a6],[generators]],...],...]`.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use ecgrid_math::small::least_with;
use flate2::read::MultiGzDecoder;

use crate::curve::label::Label;
use crate::database::stored::StoredCurve;
use crate::error::InputError;

pub(crate) const CONDUCTORS_PER_FILE: u64 = 1000;
/// Room for the text of most files, so that it is not copied as it grows.
const USUAL_BYTES: usize = 512 << 10;
const STEP_BYTES: u64 = 16 << 10;

/// It is decompressed only as far as it is needed, which is most of the cost of a look-up.
pub(crate) struct ElldataFile {
    path: PathBuf,
    text: String,
    unread: Option<Box<dyn Read + Send>>,
    /// A conductor, and where its curves end in the text.
    last_read: (u64, usize),
}

impl ElldataFile {
    pub fn open(path: PathBuf) -> Result<Self, InputError> {
        let mut file = Self {
            path,
            text: String::with_capacity(USUAL_BYTES),
            unread: None,
            last_read: (0, 0),
        };
        let opened = File::open(&file.path).map_err(|error| file.damaged(error))?;
        file.unread = Some(match file.path.extension() {
            Some(_) => Box::new(MultiGzDecoder::new(opened)),
            None => Box::new(opened),
        });
        Ok(file)
    }

    /// Every conductor of the file with number `index`, with its curves.
    pub fn curves(mut self, index: u64) -> Result<Vec<(u64, Vec<StoredCurve>)>, InputError> {
        self.read_to_end()?;
        let mut cursor = Cursor(&self.text);
        cursor.curves(index).ok_or_else(|| self.malformed(cursor))
    }

    /// The curves of one conductor.
    pub fn conductor(&mut self, wanted: u64) -> Result<Vec<StoredCurve>, InputError> {
        let beyond =
            |text: &str, offset| label_after(text, offset).is_some_and(|(_, n)| n > wanted);
        while self.unread.is_some() && !beyond(&self.text, self.text.len().saturating_sub(4096)) {
            self.read(STEP_BYTES)?;
        }
        let is_reached = |at| label_after(&self.text, at as usize).is_none_or(|(_, n)| n >= wanted);
        // The next conductor is usually wanted, and it starts where the last ended.
        let (last, end) = self.last_read;
        let low = match last < wanted && is_reached(end as u64) {
            true => end,
            false => least_with(self.text.len() as u64, is_reached) as usize,
        };
        let mut curves = Vec::new();
        if let Some((quote, _)) = label_after(&self.text, low).filter(|&(_, n)| n == wanted) {
            let mut cursor = Cursor(&self.text[self.text[..quote].rfind('[').unwrap_or(0)..]);
            let read = cursor.conductor(&wanted.to_string());
            let end = self.text.len() - cursor.0.len();
            curves = read.ok_or_else(|| self.malformed(cursor))?;
            self.last_read = (wanted, end);
        }
        Ok(curves)
    }

    /// This also checks a compressed file's checksum.
    pub fn read_to_end(&mut self) -> Result<(), InputError> {
        self.read(u64::MAX)
    }

    fn read(&mut self, bytes: u64) -> Result<(), InputError> {
        let Some(unread) = &mut self.unread else {
            return Ok(());
        };
        let read = unread.take(bytes).read_to_string(&mut self.text);
        if (read.map_err(|error| self.damaged(error))? as u64) < bytes {
            self.unread = None;
        }
        Ok(())
    }

    fn malformed(&self, Cursor(rest): Cursor) -> InputError {
        let offset = self.text.len() - rest.len();
        self.damaged(format!("it is cut short or malformed near byte {offset}"))
    }

    fn damaged(&self, why: impl std::fmt::Display) -> InputError {
        let path = self.path.display();
        InputError(format!(
            "cannot read {path}: {why}; install pari-elldata again"
        ))
    }
}

/// The position and the conductor of the first label from `offset` on.
fn label_after(text: &str, offset: usize) -> Option<(usize, u64)> {
    let opens = |pair: &[u8]| pair[0] == b'"' && pair[1].is_ascii_digit();
    let quote = offset + text.as_bytes()[offset..].windows(2).position(opens)?;
    let (digits, _) = text[quote + 1..].split_once(|c: char| !c.is_ascii_digit())?;
    Some((quote, digits.parse().ok()?))
}

/// The text that is still to be parsed.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn curves(&mut self, index: u64) -> Option<Vec<(u64, Vec<StoredCurve>)>> {
        let (mut curves, mut previous) = (Vec::new(), 0);
        self.skip('[')?;
        loop {
            self.skip('[')?;
            let digits = self.until(b',')?.trim();
            previous = digits
                .parse()
                .ok()
                .filter(|&n: &u64| n > previous && n / CONDUCTORS_PER_FILE == index)?;
            curves.push((previous, self.conductor(digits)?));
            if !self.list_goes_on()? {
                return self.0.trim().is_empty().then_some(curves);
            }
        }
    }

    /// Reads curves up to the bracket that closes their conductor.
    fn conductor(&mut self, digits: &str) -> Option<Vec<StoredCurve>> {
        let mut curves = Vec::new();
        loop {
            curves.push(self.curve(digits)?);
            if !self.list_goes_on()? {
                return Some(curves);
            }
        }
    }

    fn curve(&mut self, conductor: &str) -> Option<StoredCurve> {
        self.skip('[')?;
        self.skip('"')?;
        let label =
            Label::new(self.until(b'"')?.into()).filter(|label| label.conductor() == conductor)?;
        self.skip(',')?;
        self.skip('[')?;
        let mut next = |end| self.until(end)?.trim_ascii().parse().ok();
        let ainvs = [
            next(b',')?,
            next(b',')?,
            next(b',')?,
            next(b',')?,
            next(b']')?,
        ];
        // The generators are not needed: move past the bracket that closes the curve.
        let mut depth = 1;
        let end = self.0.bytes().position(|byte| {
            depth += i32::from(byte == b'[') - i32::from(byte == b']');
            depth == 0
        })?;
        self.0 = &self.0[end + 1..];
        Some(StoredCurve { label, ainvs })
    }

    fn list_goes_on(&mut self) -> Option<bool> {
        self.skip(',')
            .map(|()| true)
            .or_else(|| self.skip(']').map(|()| false))
    }

    fn skip(&mut self, expected: char) -> Option<()> {
        self.0 = self.0.trim_ascii_start().strip_prefix(expected)?;
        Some(())
    }

    fn until(&mut self, end: u8) -> Option<&'a str> {
        let (before, after) = self
            .0
            .split_at(self.0.bytes().position(|byte| byte == end)?);
        self.0 = &after[1..];
        Some(before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = r#"[[11,["11a1",[0,-1,1,-10,-20],[]],["11a3",[0,-1,1,0,0],[]]],
        [37, ["37a1", [0, 0, 1, -1, 0], [[0, 0]]]]]"#;

    #[test]
    fn a_whole_file_is_read() {
        let conductors = Cursor(TEXT).curves(0).unwrap();
        let curves = Vec::from_iter(conductors.iter().flat_map(|(_, curves)| curves));
        assert_eq!(
            Vec::from_iter(curves.iter().map(|curve| curve.label.as_str())),
            ["11a1", "11a3", "37a1"]
        );
        assert_eq!(curves[2].ainvs, [0, 0, 1, -1, 0]);
    }

    #[test]
    fn a_file_cut_anywhere_or_misnamed_is_refused() {
        for length in 0..TEXT.len() {
            assert!(
                Cursor(&TEXT[..length]).curves(0).is_none(),
                "cut at {length}"
            );
        }
        assert!(Cursor(TEXT).curves(1).is_none());
    }
}
