"""From wanted motions to flexures: concepts, their sizes, and their actuators.

Concepts are found in these steps, each in the file that is named:

1. `request` checks what is asked for, and `splits` divides a space that is not parallel into
   *modules*, which are sets of flexures between two bodies.
2. `module_frames` proposes where each module may stand.
3. `lines` and `candidates` list the flexures that it could have there. `search` picks from those.
4. `layouts` stacks the modules, and `concepts` builds and analyses the best layouts.

A *cost* is a pure number by which choices are ranked, the lowest first. Its weights express a
preference for plain and symmetric forms. They decide the order, and never whether a concept is
right: every concept is checked afterwards. Costs are rounded before they are compared, so that
rounding errors do not decide between choices that are equally good.
"""
