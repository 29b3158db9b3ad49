// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * @file
 * @ingroup relay-placement
 * A link layer of your own. This program takes the flags of relay-lifetime; give it
 * `--access=ns3::OneShotLinkLayer`.
 */

#include "ns3/relay-link-layer.h"
#include "ns3/relay-study.h"

using namespace ns3;
using namespace ns3::relay;

/// Sends each packet once, at once, and leaves what is lost to the recovery from end to end.
class OneShotLinkLayer : public LinkLayer
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::OneShotLinkLayer")
                                .SetParent<LinkLayer>()
                                .AddConstructor<OneShotLinkLayer>();
        return tid;
    }

    PacketCost GetPacketCost(const RadioProfile& radio, double lossRate) const override
    {
        return GetAcknowledgedCost(radio, lossRate, 0);
    }

    void Send(const Request& request) override
    {
        m_transceiver->Send(request.payload->Copy(), request.neighbour, request.isRepeat);
    }

  private:
    void OnAttempted(Outcome outcome) override
    {
        Finish(outcome, outcome == Outcome::CHANNEL_BUSY ? 0 : 1);
    }
};

NS_OBJECT_ENSURE_REGISTERED(OneShotLinkLayer);

int
main(int argc, char* argv[])
{
    return RunLifetimeProgram(argc, argv);
}
