// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * A routing of your own. This program takes the flags of relay-lifetime; give it
 * `--access=csma --routing=ns3::BypassRouting`.
 */

#include "ns3/relay-routing.h"
#include "ns3/relay-study.h"

using namespace ns3;
using namespace ns3::relay;

/// Keeps the plan's routes, but sends past a dead relay to the next one that lives.
class BypassRouting : public Routing
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::BypassRouting").SetParent<Routing>().AddConstructor<BypassRouting>();
        return tid;
    }

  private:
    void Update() override
    {
        const auto& relays = GetRoutes().relays;
        for (uint32_t i = 0; i < relays.size(); ++i)
        {
            Hop next = relays[i].next;
            while (GetEnergyLeft(next) == 0)
            {
                next = relays[next.index].next;
            }
            for (const Link& link : GetLinks(i))
            {
                if (link.to.toSink == next.toSink && link.to.index == next.index)
                {
                    SetNextHop(i, next);
                }
            }
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(BypassRouting);

int
main(int argc, char* argv[])
{
    return RunLifetimeProgram(argc, argv);
}
