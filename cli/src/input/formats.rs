//! The formats of compressed files: how each begins, and how it is decoded.

use std::io::{self, BufRead, Read, Write};

use flate2::bufread::MultiGzDecoder;
use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};

/// Decodes a whole stream, and checks it.
pub type Decoder = fn(&mut dyn BufRead, &mut dyn Write) -> io::Result<()>;

#[derive(Clone, Copy)]
pub struct Format {
    pub name: &'static str,
    /// The first bytes. No script begins with them, and no part of them is a whole command.
    pub magic: &'static [u8],
    /// None if the format is only known well enough to refuse it by name.
    pub decoder: Option<Decoder>,
}

pub const FORMATS: [Format; 6] = [
    Format { name: "gzip", magic: b"\x1f\x8b", decoder: Some(gzip) },
    Format { name: "zstd", magic: b"\x28\xb5\x2f\xfd", decoder: Some(zstd) },
    // `pzstd` begins with a frame that is to be skipped.
    Format { name: "zstd", magic: b"\x50\x2a\x4d\x18", decoder: Some(zstd) },
    Format { name: "xz", magic: b"\xfd7zXZ", decoder: None },
    Format { name: "bzip2", magic: b"BZh", decoder: None },
    Format { name: "zip", magic: b"PK\x03\x04", decoder: None },
];

fn gzip(source: &mut dyn BufRead, sink: &mut dyn Write) -> io::Result<()> {
    io::copy(&mut MultiGzDecoder::new(source), sink).map(drop)
}

fn zstd(source: &mut dyn BufRead, sink: &mut dyn Write) -> io::Result<()> {
    while !source.fill_buf()?.is_empty() {
        match StreamingDecoder::new(&mut *source) {
            Ok(mut frame) => {
                io::copy(&mut frame, sink)?;
                let stated = frame.decoder.get_checksum_from_data();
                if stated.is_some() && stated != frame.decoder.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum does not match"));
                }
            }
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                if io::copy(&mut source.take(length.into()), &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { max, .. }) => {
                let message = format!("its zstd window is larger than the limit of {max} bytes");
                return Err(io::Error::new(io::ErrorKind::Unsupported, message));
            }
            Err(error) => return Err(io::Error::other(error)),
        }
    }
    Ok(())
}
