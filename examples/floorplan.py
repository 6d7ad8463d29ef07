"""Place a small chip for short wires, and write a picture and a DEF file into the current folder."""

import polypack as pp

plan = pp.Floorplan(
    outline={"whitespace": 0.3, "aspect": 1.25},
    blocks={
        "cpu": [(0, 0), (9, 0), (9, 4), (5, 4), (5, 7.5), (0, 7.5)],
        "cache": {"size": (4.6, 3.2), "count": 4},
        "ddr": {"size": (11, 2.4), "edge": "north"},
        "codec": {"area": 36, "aspect": (0.5, 2)},
    },
    pads={"mic": (8, 0)},
    nets=[["cpu", "cache"], ["cpu", "ddr"], ["cpu", "codec"], ["codec", "mic"]],
    spacing=0.1,
)
result = pp.solve(plan, time_limit=1)
print(f"{result.status}: wirelength {result.hpwl:.1f} in {result.width:.1f} x {result.height:.1f}")
print(result.to_array())  # x, y, width and height of each block
pp.save(result, "chip.svg")
pp.save(result, "chip.def")
