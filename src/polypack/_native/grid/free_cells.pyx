"""The free cells of a board, and where a shape fits among them."""

from cpython.array cimport array, clone


cdef class FreeCells:
    def __init__(self, size, bytes marks):
        cdef const unsigned char* free = marks
        cdef int index
        self.width, self.height, self.depth = size
        self.numbers.assign(len(marks), -1)
        for index in range(len(marks)):
            if free[index]:
                self.numbers[index] = self.indices.size()
                self.indices.push_back(index)
        self.cell_count = self.indices.size()

    def positions(self, axes):
        """Each cell's place in a scan of the bounding box along these axes, the fastest first."""
        cdef int strides[3]
        cdef int stride = 1
        for axis in axes:
            strides[<int>axis] = stride
            stride *= (self.width, self.height, self.depth)[axis]
        return mapped(self, 0, strides[0], strides[1], strides[2])

    def fits(self, shape, bytes corners):
        return not self.corners_for(shape, corners, most=1).empty()

    def cell_map(self, int offset, int per_x, int per_y, int per_z):
        """The numbers of the cells' images under an affine map of indices, or None if one is not free."""
        cdef array images = mapped(self, offset, per_x, per_y, per_z)
        cdef int cell
        for cell in range(self.cell_count):
            images.data.as_ints[cell] = self.numbers.at(images.data.as_ints[cell])
            if images.data.as_ints[cell] < 0:
                return None
        return images

    def parts_without(self, vector[int] cells):
        """The areas of the connected parts that are left when these cells are taken."""
        cdef vector[char] is_taken = vector[char](self.cell_count)
        cdef vector[int] part, areas
        cdef int sides[3]
        cdef int cell, axis, step, stride, index, neighbour
        cdef size_t reached
        sides[:] = self.width, self.height, self.depth
        for cell in cells:
            is_taken[cell] = True
        for cell in range(self.cell_count):
            if is_taken[cell]:
                continue
            part.assign(1, cell)
            is_taken[cell], reached = True, 0
            while reached < part.size():
                index, stride, reached = self.indices[part[reached]], 1, reached + 1
                for axis in range(3):
                    for step in range(-1, 2, 2):
                        if 0 <= index // stride % sides[axis] + step < sides[axis]:
                            neighbour = self.numbers[index + step * stride]
                            if neighbour >= 0 and not is_taken[neighbour]:
                                is_taken[neighbour] = True
                                part.push_back(neighbour)
                    stride *= sides[axis]
            areas.push_back(part.size())
        return areas

    cdef vector[int] offsets(self, shape):
        cdef vector[int] found
        cdef int x, y, z
        for x, y, z in shape:
            found.push_back(x + self.width * (y + self.height * z))
        return found

    cdef vector[int] corners_for(self, shape, bytes corners, size_t most):
        """Up to `most` indices at which the shape's bounding box can have its low corner."""
        cdef vector[int] found, offsets
        cdef const char* allowed = <const char*>corners if corners is not None else NULL
        cdef int x, y, z, corner, offset, wide = 0, high = 0, deep = 0, blocker = 0
        for x, y, z in shape:
            wide, high, deep = max(wide, x), max(high, y), max(deep, z)
        if wide >= self.width or high >= self.height or deep >= self.depth:
            return found
        offsets = self.offsets(shape)
        blocker = offsets[0]  # the offset that ruled out the last corner is likely to rule out the next
        for z in range(self.depth - deep):
            for y in range(self.height - high):
                for x in range(self.width - wide):
                    corner = x + self.width * (y + self.height * z)
                    if self.numbers[corner + blocker] < 0 or (allowed and not allowed[corner]):
                        continue
                    for offset in offsets:
                        if self.numbers[corner + offset] < 0:
                            blocker = offset
                            break
                    else:
                        found.push_back(corner)
                        if found.size() >= most:
                            return found
        return found


cdef array mapped(FreeCells board, int offset, int per_x, int per_y, int per_z):
    """An array, since a list of millions of numbers is slow to make and to free."""
    cdef array images = clone(array("i"), board.cell_count, False)
    cdef int cell, x, row
    for cell in range(board.cell_count):
        x, row = board.indices[cell] % board.width, board.indices[cell] // board.width
        images.data.as_ints[cell] = offset + x * per_x + row % board.height * per_y + row // board.height * per_z
    return images
