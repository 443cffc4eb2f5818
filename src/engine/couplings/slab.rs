//! A long array of numbers, in huge pages where Linux offers them.
//!
//! Taking memory 4 kB at a time costs a seventh of a quick solve.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

pub enum Slab<T> {
    Heap(Vec<T>),
    #[cfg(target_os = "linux")]
    Mapped(memmap2::MmapMut),
}

impl<T: Pod> Slab<T> {
    pub fn zeroed(count: usize) -> Self {
        #[cfg(target_os = "linux")]
        if let Some(map) = in_huge_pages(count * size_of::<T>()) {
            return Self::Mapped(map);
        }
        Self::Heap(vec![T::zeroed(); count])
    }
}

#[cfg(target_os = "linux")]
fn in_huge_pages(bytes: usize) -> Option<memmap2::MmapMut> {
    const HUGE_PAGE: usize = 2 << 20;
    let map = (bytes >= HUGE_PAGE).then(|| memmap2::MmapMut::map_anon(bytes).ok())??;
    // Where the advice is refused, small pages serve.
    map.advise(memmap2::Advice::HugePage).ok();
    Some(map)
}

impl<T: Pod> Clone for Slab<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::zeroed(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl<T: Pod> Deref for Slab<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(items) => items,
            #[cfg(target_os = "linux")]
            Self::Mapped(map) => bytemuck::cast_slice(map),
        }
    }
}

impl<T: Pod> DerefMut for Slab<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            #[cfg(target_os = "linux")]
            Self::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}
