#[derive(Clone)]
pub struct Launch {
    pub files: Vec<std::path::PathBuf>,
    pub demo: Option<crate::demo::Demo>,
    pub offline: bool,
}
#[derive(Debug, thiserror::Error)]
pub enum NoWindow {
    #[error("no display")]
    NoDisplay,
}
pub fn open_window(_: Launch) -> Result<(), NoWindow> {
    Err(NoWindow::NoDisplay)
}
