// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TSCH_LINK_LAYER_H
#define RELAY_TSCH_LINK_LAYER_H

#include "relay-beacon-search.h"
#include "relay-node-cells.h"
#include "relay-slot-clock.h"
#include "relay-slot-exchange.h"
#include "relay-tsch-rules.h"

#include "ns3/relay-link-layer.h"

#include <memory>

namespace ns3::relay
{

/**
 * Time-slotted channel hopping, on a schedule that is computed from the plan. The radio is off but
 * for its cells, and finds those by a clock that drifts. doc/tsch.rst describes the protocol.
 */
class TschLinkLayer : public LinkLayer, private PacketPhy::Owner
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    PacketCost GetPacketCost(const RadioProfile& radio, double lossRate) const override;
    Schedule MakeSchedule(const Deployment& deployment,
                          const RadioProfile& radio,
                          double lossRate) const override;
    Ptr<NetDevice> InstallRadio(Ptr<Node> node,
                                Ptr<SpectrumChannel> channel,
                                const RadioProfile& radio,
                                uint16_t address,
                                Ptr<ErrorModel> loss) const override;
    bool WaitsApart(uint16_t neighbour) const override;
    void Send(const Request& request) override;

    /// The signature of the trace source `InStep`.
    using InStepTracedCallback = void (*)(bool hasTime);

  private:
    /// What a slot may be used for.
    enum class Task
    {
        UPLINK,
        DOWNLINK,
        KEEP_ALIVE,
        BEACON,
    };

    /// A request, until it has finished.
    struct Job
    {
        Request request;      //!< Without a payload if there is none
        uint32_t attempts{0}; //!< Those that count towards its limit
        bool isRetry{false};  //!< Whether it has been on the air
    };

    void DoInitialize() override;
    void DoDispose() override;
    void OnAttempted(Outcome outcome) override;
    void OnSwitchedOff() override;

    bool IsListening(uint32_t channel) override;
    Time GetNextWaking() override;
    void OnListened(const PacketPhy::Reception& reception) override;

    TschRules GetRules(double lossRate) const;
    /// Cancel every event.
    void Halt();
    /// Begin to listen in the cells, and to send in them.
    void Join();
    /// Have the one event for the next slot in which this node has something to send.
    void ScheduleNext();
    /// That event.
    void UseTurn();
    /// @param lateness as for SlotExchange::Finished
    void OnExchanged(std::optional<Time> lateness);
    /// Note that the clock has just been corrected, which ends any search.
    void NoteTime();
    /// Set the clock by a beacon that was sent in this slot.
    void TakeBeacon(const PacketPhy::Reception& reception, int64_t slot);
    /// Listen for a beacon, and soon stop sending upwards.
    void LoseTime();
    /// @param expect as for BeaconSearch::Start
    void Search(BeaconSearch::Expectation expect = {}, Time doubt = Time());
    /// @return whether a neighbour is the next hop or the backup, whose time this node takes
    bool IsAbove(uint16_t neighbour) const;
    /// @return whether a frame that begins at that moment on that channel is within a guard time
    bool IsInCell(const Time& moment, uint32_t channel) const;

    uint32_t m_maxRetries{0};     //!< See the attribute
    bool m_keepAlives{true};      //!< See the attribute
    Time m_maxControlPeriod;      //!< See the attribute
    uint32_t m_maxBatch{0};       //!< See the attribute
    uint32_t m_searchPatience{0}; //!< See the attribute

    Ptr<SleepingTransceiver> m_radio;
    NodeCells m_cells;
    SlotClock m_clock;
    BeaconSearch m_search;
    std::unique_ptr<SlotExchange> m_exchange;
    Time m_txOffset;                    //!< See SlotTiming
    Time m_tolerance;                   //!< See SlotTiming
    double m_longestSilence{0};         //!< See SlotTiming
    double m_beaconDistance{0};         //!< Metres to the furthest that may need a beacon
    bool m_joined{false};               //!< Whether it has ever had the time
    Time m_corrected;                   //!< When it last got the time
    Job m_uplink;                       //!< For the next hop or the backup
    Job m_downlink;                     //!< For any other
    uint32_t m_triesLeft{0};            //!< During a search, the attempts upwards that may yet fail
    size_t m_keepAliveTries{0};         //!< Unanswered ones in this slotframe
    int64_t m_firstFreeSlot{0};         //!< The one after that in which it last sent
    Task m_task{Task::UPLINK};          //!< What m_turn is for
    Turn m_turn;                        //!< The next in which it sends, or the present one
    EventId m_turnEvent;                //!< The call of UseTurn
    TracedCallback<bool> m_inStepTrace; //!< It got the time, or lost it
};

} // namespace ns3::relay

#endif // RELAY_TSCH_LINK_LAYER_H
