mod bibliography;
mod folder_lock;
mod key_text;
mod text;
