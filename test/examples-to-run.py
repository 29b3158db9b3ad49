# SPDX-License-Identifier: GPL-2.0-or-later

# What ns-3's test.py runs: (command, whether to run it, whether to run it under valgrind).
cpp_examples = [
    ("relay-placement-example", "True", "False"),
    ("relay-lifetime --sources=3 --batteryScale=0.05 --output=relay-lifetime", "True", "True"),
    ("relay-own-nodes", "True", "True"),
    ("relay-tsch-device", "True", "True"),
    ("relay-own-path-loss", "True", "False"),
    ("relay-own-planner --sources=3 --strategy=straight --output=own-planner", "True", "False"),
    ("relay-own-link-layer --sources=2 --access=ns3::OneShotLinkLayer --output=own-link-layer",
     "True", "False"),
    ("relay-own-routing --sources=2 --access=csma --routing=ns3::BypassRouting --until=60 "
     "--output=own-routing", "True", "False"),
    ("relay-links --from=0,0 --to=300,0 --radio=cc1312 --output=relay-links", "True", "False"),
    ("relay-sweep --sources=2,3 --topologies=2 --output=relay-sweep", "True", "False"),
]

python_examples = []
