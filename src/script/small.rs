//! Small vectors, whose components lie within Lua's own memory.
//!
//! On a vector of a few components the arithmetic costs nothing, and all the time goes into crossing from Lua to Rust
//! and into freeing the result. So these vectors need no finaliser, and their usual operations are functions that Lua
//! calls directly. Each of those hands any other case, and every error, to the general function in `term`.
//!
//! A small vector is a block of numbers: its length, and then its components.

#![expect(unsafe_code, reason = "only Lua's C interface is quick enough")]

use std::ffi::{c_int, c_void};
use std::slice;

use mlua::ffi::{self, lua_State};
use mlua::{AnyUserData, Function, Lua, Result, Table, Value};

use crate::linalg;

/// The most components of a small vector. Beyond it, a fresh block for each result costs more than is saved.
pub(super) const MOST: usize = 256;

/// Its address is the key of the vectors' metatable in Lua's registry.
static METATABLE: u8 = 0;

fn key() -> *const c_void {
    (&raw const METATABLE).cast()
}

/// The components of the small vector at `block`, which must outlive their use.
unsafe fn components(block: *mut c_void) -> *mut [f64] {
    let block = block.cast::<f64>();
    // SAFETY: `Stack::push_vector` wrote the length and so many components.
    unsafe { std::ptr::slice_from_raw_parts_mut(block.add(1), *block as usize) }
}

/// Calls `read` with the components of `value`, if that is a small vector.
pub(super) fn read<T>(value: &AnyUserData, read: impl FnOnce(&[f64]) -> T) -> Option<T> {
    // SAFETY: a sandbox has no library that makes userdata, so any that mlua does not know was made here. `value` keeps
    // it alive.
    value.type_id().is_none().then(|| read(unsafe { &*components(value.to_pointer().cast_mut()) }))
}

pub(super) fn copy_of(lua: &Lua, values: &[f64]) -> Result<Value> {
    // SAFETY: the closure owns nothing that an error of Lua's could leave undropped.
    unsafe { lua.exec_raw((), |state| Stack(state).push_vector(values.iter().copied())) }
}

/// An argument of a call.
enum Operand<'a> {
    Number(f64),
    Vector(&'a [f64]),
    Other,
}

/// The stack of a function that Lua has called. It has room for twenty more values.
///
/// Lua raises an error by a jump out of the function, so nothing that needs dropping may live in one.
#[derive(Clone, Copy)]
struct Stack(*mut lua_State);

impl Stack {
    /// The components of the argument at `place`, if that is a small vector. They stay valid throughout the call.
    fn vector(self, place: c_int) -> Option<*mut [f64]> {
        // SAFETY: only small vectors have this metatable, and a script can neither read nor set metatables.
        unsafe {
            if ffi::lua_getmetatable(self.0, place) == 0 {
                return None;
            }
            ffi::lua_rawgetp(self.0, ffi::LUA_REGISTRYINDEX, key());
            let is_small = ffi::lua_rawequal(self.0, -1, -2) != 0;
            ffi::lua_pop(self.0, 2);
            is_small.then(|| components(ffi::lua_touserdata(self.0, place)))
        }
    }

    fn operand(&self, place: c_int) -> Operand<'_> {
        // SAFETY: Lua lets a function look at a place beyond its arguments, and nothing changes a vector meanwhile.
        unsafe {
            match ffi::lua_type(self.0, place) {
                ffi::LUA_TNUMBER => Operand::Number(ffi::lua_tonumber(self.0, place)),
                ffi::LUA_TUSERDATA => self.vector(place).map_or(Operand::Other, |vector| Operand::Vector(&*vector)),
                _ => Operand::Other,
            }
        }
    }

    fn push_vector(self, values: impl ExactSizeIterator<Item = f64>) {
        let length = values.len();
        // SAFETY: the block has room for the length and the components, and Lua aligns it for any number.
        unsafe {
            let block = ffi::lua_newuserdatauv(self.0, size_of::<f64>() * (1 + length), 0).cast::<f64>();
            block.write(length as f64);
            let out = slice::from_raw_parts_mut(block.add(1).cast::<std::mem::MaybeUninit<f64>>(), length);
            out.iter_mut().zip(values).for_each(|(out, value)| _ = out.write(value));
            ffi::lua_rawgetp(self.0, ffi::LUA_REGISTRYINDEX, key());
            ffi::lua_setmetatable(self.0, -2);
        }
    }

    fn push_number(self, value: f64) {
        // SAFETY: the stack has room.
        unsafe { ffi::lua_pushnumber(self.0, value) }
    }

    /// Leaves the call to the general function, which is the one value that this function was closed over.
    fn hand_over(self) {
        // SAFETY: `quicken` gives each function that value.
        unsafe {
            let arguments = ffi::lua_gettop(self.0);
            ffi::lua_pushvalue(self.0, ffi::lua_upvalueindex(1));
            ffi::lua_insert(self.0, 1);
            ffi::lua_call(self.0, arguments, 1);
        }
    }

    fn by_component(self, op: impl Fn(f64, f64) -> f64) {
        match (self.operand(1), self.operand(2)) {
            (Operand::Vector(a), Operand::Vector(b)) if a.len() == b.len() => {
                self.push_vector(a.iter().zip(b).map(|(&a, &b)| op(a, b)));
            }
            (Operand::Vector(a), Operand::Number(b)) => self.push_vector(a.iter().map(|&a| op(a, b))),
            (Operand::Number(a), Operand::Vector(b)) => self.push_vector(b.iter().map(|&b| op(a, b))),
            _ => self.hand_over(),
        }
    }

    /// The component that the arguments `x` and `i` of `x[i]` name.
    fn indexed(self) -> Option<*mut f64> {
        let vector = self.vector(1)?;
        let Operand::Number(index) = self.operand(2) else { return None };
        let is_inside = index.fract() == 0.0 && (1.0..=vector.len() as f64).contains(&index);
        is_inside.then(|| vector.cast::<f64>().wrapping_add(index as usize - 1))
    }

    fn get(self) {
        match self.indexed() {
            // SAFETY: the place lies within the vector.
            Some(component) => self.push_number(unsafe { *component }),
            None => self.hand_over(),
        }
    }

    fn set(self) {
        // SAFETY: the place lies within the vector, and nothing else reads it meanwhile.
        unsafe {
            match self.indexed().filter(|_| ffi::lua_isnumber(self.0, 3) != 0) {
                Some(component) => *component = ffi::lua_tonumber(self.0, 3),
                None => self.hand_over(),
            }
        }
    }

    fn reduce(self, function: impl Fn(&[f64]) -> f64) {
        match self.operand(1) {
            Operand::Vector(a) => self.push_number(function(a)),
            _ => self.hand_over(),
        }
    }

    fn dot(self) {
        match (self.operand(1), self.operand(2)) {
            (Operand::Vector(a), Operand::Vector(b)) if a.len() == b.len() => self.push_number(linalg::dot(a, b)),
            _ => self.hand_over(),
        }
    }
}

/// A function for Lua that does `$body` with its stack, and returns the value that is then on top.
macro_rules! direct {
    ($body:expr) => {{
        unsafe extern "C-unwind" fn function(state: *mut lua_State) -> c_int {
            let body: fn(Stack) = $body;
            body(Stack(state));
            1
        }
        function as ffi::lua_CFunction
    }};
}

/// Replaces the function `name` of `table` by `quick`, which is closed over it.
fn quicken(lua: &Lua, table: &Table, name: &str, quick: ffi::lua_CFunction) -> Result<()> {
    let general: Function = table.raw_get(name)?;
    // SAFETY: `general` is the one value on the stack.
    let closure: Function = unsafe { lua.exec_raw(general, |state| ffi::lua_pushcclosure(state, quick, 1))? };
    table.raw_set(name, closure)
}

/// `metatable` has the general function of each operation. The globals `norm` and `dot` must exist too.
pub(super) fn install(lua: &Lua, metatable: Table) -> Result<()> {
    let operations = [
        ("__add", direct!(|stack| stack.by_component(|a, b| a + b))),
        ("__sub", direct!(|stack| stack.by_component(|a, b| a - b))),
        ("__mul", direct!(|stack| stack.by_component(|a, b| a * b))),
        ("__div", direct!(|stack| stack.by_component(|a, b| a / b))),
        // Lua passes the one operand twice.
        ("__unm", direct!(|stack| stack.by_component(|a, _| -a))),
        ("__len", direct!(|stack| stack.reduce(|a| a.len() as f64))),
        ("__index", direct!(Stack::get)),
        ("__newindex", direct!(Stack::set)),
    ];
    operations.into_iter().try_for_each(|(name, quick)| quicken(lua, &metatable, name, quick))?;
    quicken(lua, &lua.globals(), "norm", direct!(|stack| stack.reduce(linalg::norm)))?;
    quicken(lua, &lua.globals(), "dot", direct!(Stack::dot))?;
    // SAFETY: the metatable is the one value on the stack.
    unsafe { lua.exec_raw(metatable, |state| ffi::lua_rawsetp(state, ffi::LUA_REGISTRYINDEX, key())) }
}
