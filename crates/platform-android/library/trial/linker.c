// A dynamic linker just large enough to run one library on bionic under qemu, on 32-bit or 64-bit ARM.
// Android's own linker is not to be had apart from a device's image.
//
//   linker libc.so libm.so LIBRARY [ARGUMENTS...]
//
// It fails if the library imports anything that bionic lacks. Then it calls the library's
// `trial_main`, or else `JNI_OnLoad` with no virtual machine, which must refuse without crashing.

#include <elf.h>
#include <stdbool.h>
#include <stddef.h>

typedef uintptr_t Word;

#ifdef __aarch64__
#define ELF(name) Elf64_##name
#define ELF_PART(name) ELF64_##name
typedef Elf64_Rela Relocation;
enum { RELOCATIONS = SHT_RELA };
enum { OPEN_AT = 56, SEEK = 62, WRITE = 64, EXIT = 94, THREAD_ID = 178, MAP = 222 };
#define SYSTEM_CALL_NUMBER "x8"
#define ARGUMENT(index) "x" #index
#else
#define ELF(name) Elf32_##name
#define ELF_PART(name) ELF32_##name
typedef Elf32_Rel Relocation;
enum { RELOCATIONS = SHT_REL };
enum { OPEN_AT = 322, SEEK = 19, WRITE = 4, EXIT = 248, THREAD_ID = 224, MAP = 192 };
enum { SET_THREAD_POINTER = 0xf0005 };
#define SYSTEM_CALL_NUMBER "r7"
#define ARGUMENT(index) "r" #index
#endif

// The kernel leaves the count of arguments at the top of the stack.
__asm__(".globl _start\n_start:\n mov " ARGUMENT(0) ", sp\n b run");

// One loaded file. It begins as `struct dl_phdr_info` does, so that an unwinder can read it.
typedef struct {
  Word base;
  const char *path;
  const ELF(Phdr) *segments;
  uint16_t segment_count;
  const char *file;
  const ELF(Shdr) *sections, *sections_end;
  const ELF(Sym) *symbols, *symbols_end;
  const char *names;
} Library;

enum { LIBRARY_COUNT = 3 };
static Library libraries[LIBRARY_COUNT];

#define FOR_EACH_LIBRARY(each) for (Library *each = libraries; each < libraries + LIBRARY_COUNT; each++)
#define FOR_EACH_SEGMENT(each, of) \
  for (const ELF(Phdr) *each = (of)->segments; each < (of)->segments + (of)->segment_count; each++)
#define FOR_EACH_SECTION(each, of) \
  for (const ELF(Shdr) *each = (of)->sections; each < (of)->sections_end; each++)

// The sixth argument, which only mmap has, is always zero.
static Word call_kernel(Word number, Word first, Word second, Word third, Word fourth, Word fifth) {
  register Word which __asm__(SYSTEM_CALL_NUMBER) = number;
  register Word a __asm__(ARGUMENT(0)) = first, b __asm__(ARGUMENT(1)) = second;
  register Word c __asm__(ARGUMENT(2)) = third, d __asm__(ARGUMENT(3)) = fourth;
  register Word e __asm__(ARGUMENT(4)) = fifth, f __asm__(ARGUMENT(5)) = 0;
  __asm__ volatile("svc #0" : "+r"(a) : "r"(which), "r"(b), "r"(c), "r"(d), "r"(e), "r"(f) : "memory");
  return a;
}

static void print(const char *text) {
  for (; *text; text++) call_kernel(WRITE, 2, (Word)text, 1, 0, 0);
}

static void fail(const char *what, const char *name) {
  print(what);
  print(name);
  print("\n");
  call_kernel(EXIT, 1, 0, 0, 0, 0);
}

static bool is_equal(const char *one, const char *other) {
  for (; *one == *other; one++, other++) {
    if (!*one) return true;
  }
  return false;
}

// Copies the file's segments into memory that may be read, written and run.
static void load(Library *library, const char *path) {
  enum { CURRENT_FOLDER = -100, FROM_END = 2, READ = 1, ANY_ACCESS = 7, PRIVATE = 2, ANONYMOUS = 0x20 };
  Word descriptor = call_kernel(OPEN_AT, (Word)CURRENT_FOLDER, (Word)path, 0, 0, 0);
  if ((intptr_t)descriptor < 0) fail("cannot open ", path);
  Word length = call_kernel(SEEK, descriptor, 0, FROM_END, 0, 0);
  const char *file = (const char *)call_kernel(MAP, 0, length, READ, PRIVATE, descriptor);
  const ELF(Ehdr) *header = (const void *)file;
  library->path = path;
  library->file = file;
  library->segments = (const void *)(file + header->e_phoff);
  library->segment_count = header->e_phnum;
  library->sections = (const void *)(file + header->e_shoff);
  library->sections_end = library->sections + header->e_shnum;

  Word extent = 0;
  FOR_EACH_SEGMENT(segment, library) {
    if (segment->p_type == PT_TLS) fail("Android before 10 has no thread-local segments: ", path);
    if (segment->p_type == PT_LOAD) extent = segment->p_vaddr + segment->p_memsz;
  }
  library->base = call_kernel(MAP, 0, extent, ANY_ACCESS, PRIVATE | ANONYMOUS, (Word)-1);
  FOR_EACH_SEGMENT(segment, library) {
    for (Word at = 0; segment->p_type == PT_LOAD && at < segment->p_filesz; at++) {
      ((char *)library->base)[segment->p_vaddr + at] = file[segment->p_offset + at];
    }
  }
  FOR_EACH_SECTION(section, library) {
    if (section->sh_type != SHT_DYNSYM) continue;
    library->symbols = (const void *)(file + section->sh_offset);
    library->symbols_end = (const void *)(file + section->sh_offset + section->sh_size);
    library->names = file + library->sections[section->sh_link].sh_offset;
  }
}

// What follows is libdl, which on Android is part of the linker.

static Word find_symbol(void *any_library, const char *name) {
  (void)any_library;
  FOR_EACH_LIBRARY(library) {
    for (const ELF(Sym) *symbol = library->symbols; symbol < library->symbols_end; symbol++) {
      if (symbol->st_shndx != SHN_UNDEF && is_equal(library->names + symbol->st_name, name)) {
        return library->base + symbol->st_value;
      }
    }
  }
  return 0;
}

static int visit_libraries(int (*visit)(Library *, size_t, void *), void *context) {
  int answer = 0;
  FOR_EACH_LIBRARY(library) {
    if (!answer) answer = visit(library, offsetof(Library, file), context);
  }
  return answer;
}

// The table by which 32-bit ARM unwinds through the code at `address`.
static Word find_unwind_table(Word address, int *entries) {
  FOR_EACH_LIBRARY(library) {
    Word table = 0;
    bool holds_address = false;
    FOR_EACH_SEGMENT(segment, library) {
      Word start = library->base + segment->p_vaddr;
      holds_address |= segment->p_type == PT_LOAD && address - start < segment->p_memsz;
      if (segment->p_type == PT_ARM_EXIDX) {
        table = start;
        *entries = (int)(segment->p_memsz / 8);
      }
    }
    if (holds_address) return table;
  }
  *entries = 0;
  return 0;
}

static Word find_nothing(void) { return 0; }

static Word resolve(const char *name) {
  static const char *const never_answered[] = {"dladdr", "dlclose", "dlerror", "dlopen"};
  for (size_t index = 0; index < sizeof never_answered / sizeof *never_answered; index++) {
    if (is_equal(name, never_answered[index])) return (Word)find_nothing;
  }
  if (is_equal(name, "dlsym")) return (Word)find_symbol;
  if (is_equal(name, "dl_iterate_phdr")) return (Word)visit_libraries;
  if (is_equal(name, "dl_unwind_find_exidx")) return (Word)find_unwind_table;
  return find_symbol(NULL, name);
}

static void relocate(const Library *library, const Relocation *relocation, bool must_resolve) {
  Word *place = (Word *)(library->base + relocation->r_offset);
  const ELF(Sym) *symbol = library->symbols + ELF_PART(R_SYM)(relocation->r_info);
  // With no symbol, the first of the table is used, whose value is zero.
  Word address = library->base + symbol->st_value;
  if (symbol != library->symbols && symbol->st_shndx == SHN_UNDEF) {
    const char *name = library->names + symbol->st_name;
    address = resolve(name);
    bool is_optional = ELF_PART(ST_BIND)(symbol->st_info) == STB_WEAK;
    if (!address && !is_optional && must_resolve) fail("bionic has no ", name);
  }
#ifdef __aarch64__
  *place = address + (Word)relocation->r_addend;
#else
  Word kind = ELF32_R_TYPE(relocation->r_info);
  *place = address + (kind == R_ARM_GLOB_DAT || kind == R_ARM_JUMP_SLOT ? 0 : *place);
#endif
}

// Leaves bionic what the real linker would: a record of the main thread, and the kernel's arguments.
static void set_up_main_thread(int count, char **arguments) {
  enum { SLOT_OF_SELF = 0, SLOT_OF_THREAD = 1, SLOT_OF_ARGUMENTS = 3 };
  static Word slots[16];
  static struct { void *next, *previous; int id; char rest[16 << 10]; } thread;
  static struct { int count; char **arguments, **environment, **vector; void **abort_message; } block;
  static void *abort_message;
  block.count = count;
  block.arguments = arguments;
  block.environment = block.vector = arguments + count + 1;
  while (*block.vector++) {}
  block.abort_message = &abort_message;
  thread.id = (int)call_kernel(THREAD_ID, 0, 0, 0, 0, 0);
  slots[SLOT_OF_SELF] = (Word)slots;
  slots[SLOT_OF_THREAD] = (Word)&thread;
  slots[SLOT_OF_ARGUMENTS] = (Word)&block;
#ifdef __aarch64__
  __asm__ volatile("msr tpidr_el0, %0" : : "r"(slots));
#else
  call_kernel(SET_THREAD_POINTER, (Word)slots, 0, 0, 0, 0);
#endif
}

static void run_constructors(const Library *library) {
  FOR_EACH_SECTION(section, library) {
    const Word *list = (const Word *)(library->base + section->sh_addr);
    for (Word index = 0; section->sh_type == SHT_INIT_ARRAY && index < section->sh_size / sizeof *list; index++) {
      // Old toolchains mark the ends of the list with these two values.
      if (list[index] != 0 && list[index] != (Word)-1) ((void (*)(void))list[index])();
    }
  }
}

void run(Word *stack) {
  int count = (int)stack[0];
  char **arguments = (char **)(stack + 1);
  if (count <= LIBRARY_COUNT) fail("usage: linker libc.so libm.so LIBRARY [ARGUMENTS...]", "");
  FOR_EACH_LIBRARY(library) load(library, arguments[1 + (library - libraries)]);
  FOR_EACH_LIBRARY(library) {
    FOR_EACH_SECTION(section, library) {
      const Relocation *list = (const void *)(library->file + section->sh_offset);
      for (Word index = 0; section->sh_type == RELOCATIONS && index < section->sh_size / sizeof *list; index++) {
        relocate(library, list + index, library == libraries + LIBRARY_COUNT - 1);
      }
    }
  }
  set_up_main_thread(count, arguments);
  FOR_EACH_LIBRARY(library) run_constructors(library);

  int (*trial)(int, char **) = (int (*)(int, char **))find_symbol(NULL, "trial_main");
  int (*on_load)(void *, void *) = (int (*)(void *, void *))find_symbol(NULL, "JNI_OnLoad");
  if (!trial && !on_load) fail("nothing to call in ", arguments[LIBRARY_COUNT]);
  enum { JNI_ERROR = -1, OWN_WORDS = 1 + LIBRARY_COUNT };
  int status = trial ? trial(count - OWN_WORDS, arguments + OWN_WORDS) : on_load(NULL, NULL) != JNI_ERROR;
  call_kernel(EXIT, (Word)status, 0, 0, 0, 0);
}
