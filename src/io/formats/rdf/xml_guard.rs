//! Stands before the RDF/XML parser, which expands entities without bound and takes a document
//! that was cut off for a whole one.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use hashbrown::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::io::reading::{Outcome, Refusal, faulty};
use crate::io::text::{TextStream, over_limit};
use crate::support::error::{ErrorKind, Result};

/// Ontologies use entities to shorten IRIs, and nothing honest needs more than this.
const MAX_ENTITY_BYTES: usize = 2048;
const DECLARATION: &str = "<!ENTITY";

/// Hands on a document's text, each tag only after checking it.
pub struct XmlGuard<'a> {
    tags: Reader<Recorder<'a>>,
    scratch: Vec<u8>,
    open_elements: usize,
    has_root: bool,
    entities: Entities,
    /// At most what the references since the last triple expand to.
    expansion: &'a Cell<usize>,
}

/// The entities that the head of a document declares.
struct Entities {
    /// How many of the declarations, which were all measured, are still to be handed on.
    pending: usize,
    /// The size of the largest once expanded.
    max_bytes: usize,
}

/// Keeps a copy of what is read from a text.
struct Recorder<'a> {
    text: &'a mut TextStream,
    recorded: VecDeque<u8>,
}

impl<'a> XmlGuard<'a> {
    pub fn new(text: &'a mut TextStream, expansion: &'a Cell<usize>) -> Outcome<Self> {
        let entities = Entities::declared_in(text.head()?)?;
        let recorded = VecDeque::new();

        Ok(Self {
            tags: Reader::from_reader(Recorder { text, recorded }),
            scratch: Vec::new(),
            open_elements: 0,
            has_root: false,
            entities,
            expansion,
        })
    }

    /// Records the next tag or stretch of text; at the end, nothing.
    fn advance(&mut self) -> Outcome<()> {
        self.scratch.clear();
        match self.tags.read_event_into(&mut self.scratch) {
            Ok(Event::Start(_)) => {
                self.has_root = true;
                self.open_elements += 1;
            }
            Ok(Event::Empty(_)) => self.has_root = true,
            Ok(Event::End(_)) => self.open_elements = self.open_elements.saturating_sub(1),
            Ok(Event::Eof) if self.open_elements > 0 => {
                return Err(self.malformed("it ends before its elements are closed, as if cut off"));
            }
            Ok(Event::Eof) if !self.has_root => {
                return Err(self.malformed("it has no element, or is empty"));
            }
            Ok(_) => {}
            Err(quick_xml::Error::Io(cause)) => {
                return Err(Refusal::inside(&cause).unwrap_or_else(|| self.malformed(cause)));
            }
            Err(fault) => return Err(self.malformed(fault)),
        }
        Ok(self.check_entities()?)
    }

    fn check_entities(&mut self) -> Result<()> {
        let recorder = self.tags.get_mut();
        let recorded = &*recorder.recorded.make_contiguous();

        if recorded.len() >= DECLARATION.len() && recorded.contains(&b'!') {
            let declarations = memchr::memmem::find_iter(recorded, DECLARATION).count();
            let Some(pending) = self.entities.pending.checked_sub(declarations) else {
                let message = "XML entities must be declared at the start of the file";
                return Err(ErrorKind::Limit.error(message));
            };
            self.entities.pending = pending;
        }

        let references = memchr::memchr_iter(b'&', recorded).count();
        let expansion = self.expansion.get() + references * self.entities.max_bytes;
        self.expansion.set(expansion);
        if expansion > recorder.text.max_line_bytes() {
            let message = "the XML entities of one value expand past the limit for a line, \
                 which follows the memory limit";
            return Err(over_limit(message.into()));
        }
        Ok(())
    }

    fn malformed(&mut self, fault: impl std::fmt::Display) -> Refusal {
        let line = self.tags.get_mut().text.line();
        faulty(line, format!("this is not valid RDF/XML: {fault}")).into()
    }
}

impl Read for XmlGuard<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.tags.get_ref().recorded.is_empty() {
            self.advance()?;
        }
        self.tags.get_mut().recorded.read(buffer)
    }
}

impl Entities {
    fn declared_in(head: &str) -> Result<Self> {
        let mut sizes: HashMap<&str, usize> = HashMap::new();
        let mut entities = Self {
            pending: 0,
            max_bytes: 0,
        };

        for declaration in head.split(DECLARATION).skip(1) {
            let named = declaration.trim_start().trim_start_matches('%');
            let name = named.split_whitespace().next().unwrap_or("");
            let size = expanded_size(declaration, &sizes).filter(|&size| size <= MAX_ENTITY_BYTES);
            let Some(size) = size else {
                return Err(ErrorKind::Limit.error(format!(
                    "the XML entity `{name}` is not a short text in double quotes: \
                     the limit is {MAX_ENTITY_BYTES} bytes, expanded"
                )));
            };
            sizes.insert(name, size);
            entities.pending += 1;
            entities.max_bytes = entities.max_bytes.max(size);
        }
        Ok(entities)
    }
}

/// `None` if the declaration has no value in double quotes that ends within the head.
fn expanded_size(declaration: &str, earlier: &HashMap<&str, usize>) -> Option<usize> {
    let (_, opened) = declaration.split_once('"')?;
    let (value, _) = opened.split_once('"')?;
    let references = value.split('&').skip(1);
    let sizes = references.filter_map(|reference| earlier.get(reference.split(';').next()?));
    Some(value.len() + sizes.sum::<usize>())
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Recorder<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.text.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.recorded.extend(&self.text.unread()[..count]);
        self.text.consume(count);
    }
}
