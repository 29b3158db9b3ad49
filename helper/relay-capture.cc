// SPDX-License-Identifier: GPL-2.0-or-later

#include "relay-capture.h"

#include "relay-sleeping-transceiver.h"

#include "ns3/boolean.h"
#include "ns3/lr-wpan-mac-trailer.h"
#include "ns3/node.h"
#include "ns3/trace-helper.h"

namespace ns3::relay
{

namespace
{

/// ns-3 leaves the check sequence zero unless checksums are on for everything, which is slow.
Ptr<const Packet>
WithCheckSequence(Ptr<const Packet> frame)
{
    const auto copy = frame->Copy();
    LrWpanMacTrailer trailer;
    copy->RemoveTrailer(trailer);
    trailer.EnableFcs(true);
    trailer.SetFcs(copy);
    copy->AddTrailer(trailer);
    return copy;
}

} // namespace

bool
CanCapture(Ptr<NetDevice> device)
{
    const auto node = device->GetNode();
    const auto sleeper = node->GetObject<SleepingTransceiver>();
    return sleeper ? sleeper->GetPhy()->GetDevice() == device
                   : DynamicCast<LrWpanNetDevice>(device) && node->GetObject<Transceiver>();
}

Ptr<PcapFileWrapper>
Capture(Ptr<NetDevice> device, const std::string& path, bool promiscuous)
{
    const auto transceiver = device->GetNode()->GetObject<Transceiver>();
    const auto file = PcapHelper().CreateFile(path, std::ios::out, PcapHelper::DLT_IEEE802_15_4);
    const Callback<void, Ptr<const Packet>> write(
        [file, radio = PeekPointer(transceiver)](Ptr<const Packet> frame) {
            if (radio->IsOn() && !file->Fail())
            {
                file->Write(Simulator::Now(), WithCheckSequence(frame));
            }
        });
    const auto wpan = DynamicCast<LrWpanNetDevice>(device);
    if (!wpan)
    {
        const auto sniff = [write, promiscuous](Ptr<const Packet> frame, bool isOverheard) {
            if (promiscuous || !isOverheard)
            {
                write(frame);
            }
        };
        transceiver->TraceConnectWithoutContext("Sniffer",
                                                Callback<void, Ptr<const Packet>, bool>(sniff));
    }
    else if (promiscuous)
    {
        wpan->GetChannel()->SetAttributeFailSafe("SkipBystanders", BooleanValue(false));
        wpan->GetMac()->TraceConnectWithoutContext("PromiscSniffer", write);
    }
    else
    {
        wpan->GetMac()->TraceConnectWithoutContext("MacTx", write);
        wpan->GetMac()->TraceConnectWithoutContext("MacRx", write);
    }
    return file;
}

} // namespace ns3::relay
