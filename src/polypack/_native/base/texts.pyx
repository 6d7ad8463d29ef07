"""Joins the texts of objects that come again and again. It knows them by identity, and remembers a bounded number."""

from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map


cdef class Texts:
    cdef object text_of
    cdef unordered_map[size_t, string] known
    cdef list kept  # alive, so that no other object gets their identities
    cdef string line
    cdef size_t size, most_bytes

    def __init__(self, text_of, most_bytes):
        """`text_of` gives ASCII, and always the same for one object."""
        self.text_of, self.most_bytes, self.kept = text_of, most_bytes, []

    def joined(self, bytes head, tuple items, bytes tail):
        """With a comma and a space between the items."""
        cdef string* text
        if self.size > self.most_bytes:
            self.known.clear()
            self.kept, self.size = [], 0
        self.line.assign(<const char*>head, len(head))
        for item in items:
            text = &self.known[<size_t><void*>item]
            if text.empty():
                self.kept.append(item)
                text[0] = self.text_of(item).encode("ascii") + b", "
                self.size += text.size()
            self.line.append(text[0])
        if items:
            self.line.resize(self.line.size() - 2)
        self.line.append(<const char*>tail, len(tail))
        return self.line
