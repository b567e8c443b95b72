//! Map tiles, joined into one image to lie under a picture's roads. Apart, their seams would show.

use base64::Engine;

use crate::engine::network::Bounds;

/// The tiles that a picture's preview showed.
#[derive(Debug, PartialEq)]
pub struct Basemap {
    /// What the image covers, on the drawing plane.
    pub(super) bounds: Bounds,
    /// A PNG file, as a data URL.
    pub(super) url: String,
    pub(super) credit: String,
}

impl Basemap {
    /// The pixels are RGBA, and not premultiplied.
    pub fn new(
        bounds: Bounds,
        size: [u32; 2],
        rgba: &[u8],
        credit: String,
    ) -> Result<Self, String> {
        let png = super::render::encode_png(size, rgba)?;
        let url = format!(
            "data:image/png;base64,{}",
            base64::engine::general_purpose::STANDARD.encode(png)
        );
        Ok(Self {
            bounds,
            url,
            credit,
        })
    }
}
