"""Growing a shape for each body, out of convex pieces that keep clear of all else.

Each end of a flexure gets a *pad*. The pads of a body are then joined: by a *plate* with a *post*
to each pad, by a solid block, or by a framework of *bars*. `bodies.grow` is the way in.

Points and lengths are in the design's frame. Many lengths are stated in *walls*, that is, as
multiples of `Site.wall`. Most of the proportions here decide only how a body looks and what it
weighs. Whether the result can flex is judged afterwards, in `fact.parts.clashes`.
"""
