//! The Toy BASIC computer's flash memory: 64 sectors, with one program in each and no directory.

mod decode;
mod encode;

use std::{fmt, io, ops::Range};

use crate::{devices::storage::Storage, lowered::load, spec::dialect::Dialect};

const SECTOR_BYTES: usize = 4096;
const ERASED: u8 = 0xff;
/// A sector starts with the program's name and a zero, in this many bytes.
const NAME_BYTES: usize = 16;
/// The end of the header. After the name come PROG_END and EXPR_START.
const HEADER: usize = NAME_BYTES + 4;
/// The part of a sector that is a copy of the RAM at the same addresses.
const RAM: Range<usize> = 0x200..0xf00;

type Writer = dyn FnMut(&[u8]) -> io::Result<()> + Send;

/// A [`Storage`] in an image of the Toy BASIC computer's flash chip, laid out as its manual says.
/// No image from a real device has been compared.
///
/// ```
/// use tinybasic_core::{FlashStorage, Storage};
///
/// let mut flash = FlashStorage::default();
/// flash.save("HI", "10 PRINT 1")?;
/// let copy = FlashStorage::new(flash.image().to_vec())?;
/// assert_eq!(copy.load("HI")?.as_deref(), Some("0010 PRINT 1\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct FlashStorage {
    image: Vec<u8>,
    writer: Box<Writer>,
}

impl FlashStorage {
    /// The size of an image, which is 256 KB.
    pub const BYTES: usize = 64 * SECTOR_BYTES;

    /// Uses an existing image. A damaged sector is an error only when its program is loaded.
    ///
    /// # Errors
    ///
    /// If the image has the wrong size.
    pub fn new(image: Vec<u8>) -> io::Result<FlashStorage> {
        if image.len() == FlashStorage::BYTES {
            return Ok(FlashStorage { image, writer: Box::new(|_| Ok(())) });
        }
        let fault = match image.len() {
            short @ ..FlashStorage::BYTES => {
                format!("has only {short}, and ends in sector {}", short / SECTOR_BYTES)
            }
            _ => "goes on past sector 63".into(),
        };
        Err(invalid(format!(
            "a flash image has {} bytes, and this file {fault}",
            FlashStorage::BYTES
        )))
    }

    /// Passes the whole image to `write` at each SAVE and DELETE, so that the host can keep the
    /// image. If `write` fails, so does the command, and nothing changes.
    pub fn on_write(
        self,
        write: impl FnMut(&[u8]) -> io::Result<()> + Send + 'static,
    ) -> FlashStorage {
        FlashStorage { writer: Box::new(write), ..self }
    }

    /// The image's bytes.
    pub fn image(&self) -> &[u8] {
        &self.image
    }

    fn sectors(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.image.chunks(SECTOR_BYTES).enumerate()
    }

    /// Each sector that is in use, with its name. A sector whose name is damaged is called
    /// `?SECTOR 5`, so that it shows in DIR and can be deleted.
    fn programs(&self) -> impl Iterator<Item = (usize, &[u8], String)> {
        self.sectors().filter(|it| it.1[0] != ERASED).map(|(index, sector)| {
            (index, sector, stored_name(sector).map_or(format!("?SECTOR {index}"), String::from))
        })
    }

    fn find(&self, name: &str) -> Option<(usize, &[u8])> {
        self.programs().find(|it| it.2 == name).map(|it| (it.0, it.1))
    }

    fn write_sector(&mut self, index: usize, sector: &[u8]) -> io::Result<()> {
        let mut image = self.image.clone();
        image[index * SECTOR_BYTES..][..SECTOR_BYTES].copy_from_slice(sector);
        (self.writer)(&image)?;
        self.image = image;
        Ok(())
    }
}

/// An erased chip.
impl Default for FlashStorage {
    fn default() -> FlashStorage {
        FlashStorage { image: vec![ERASED; FlashStorage::BYTES], writer: Box::new(|_| Ok(())) }
    }
}

impl Storage for FlashStorage {
    fn names(&self) -> io::Result<Vec<String>> {
        let mut names: Vec<_> = self.programs().map(|it| it.2).collect();
        names.sort();
        names.dedup();
        Ok(names)
    }

    fn load(&self, name: &str) -> io::Result<Option<String>> {
        let Some((index, sector)) = self.find(name) else { return Ok(None) };
        let named = stored_name(sector).ok_or_else(|| "its name is not valid".to_owned());
        let listing = named.and_then(|_| decode::listing(sector));
        listing.map(Some).map_err(|cause| invalid(format!("sector {index} is damaged: {cause}")))
    }

    fn save(&mut self, name: &str, program: &str) -> io::Result<()> {
        if !is_name(name.as_bytes()) {
            return Err(invalid("a name in flash is 1 to 15 printing ASCII characters".into()));
        }
        let has_program = self.sectors().any(|it| stored_name(it.1).is_some());
        if !has_program && self.image.iter().any(|&byte| byte != ERASED) {
            let why = "it is not erased and holds no program, so it seems to be no flash image";
            return Err(invalid(why.into()));
        }
        let sector = encode::sector(name, &listed(program)?).map_err(invalid)?;
        let free = || self.sectors().find(|it| it.1[0] == ERASED);
        let full = || io::Error::new(io::ErrorKind::StorageFull, "all 64 sectors hold programs");
        let (index, _) = self.find(name).or_else(free).ok_or_else(full)?;
        self.write_sector(index, &sector)
    }

    fn delete(&mut self, name: &str) -> io::Result<()> {
        match self.find(name) {
            Some((index, _)) => self.write_sector(index, &[ERASED; SECTOR_BYTES]),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for FlashStorage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FlashStorage").field(&self.names().unwrap_or_default()).finish()
    }
}

/// The text that LIST prints for a program.
fn listed(program: &str) -> io::Result<String> {
    let listing = load(program, &Dialect::Toy.into());
    let listing =
        listing.map_err(|error| invalid(format!("the device cannot hold it: {error}")))?;
    Ok(listing.printed(&listing.entries))
}

fn stored_name(sector: &[u8]) -> Option<&str> {
    let name = &sector[..sector[..NAME_BYTES].iter().position(|&it| it == 0)?];
    str::from_utf8(name).ok().filter(|_| is_name(name))
}

fn is_name(name: &[u8]) -> bool {
    (1..NAME_BYTES).contains(&name.len()) && name.iter().all(|it| matches!(it, b' '..=b'~'))
}

fn invalid(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}
