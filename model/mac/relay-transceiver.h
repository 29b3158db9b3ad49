// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_TRANSCEIVER_H
#define RELAY_TRANSCEIVER_H

#include "ns3/device-energy-model.h"
#include "ns3/object.h"
#include "ns3/random-variable-stream.h"
#include "ns3/relay-compat.h"
#include "ns3/relay-radio-profile.h"
#include "ns3/spectrum-channel.h"
#include "ns3/traced-callback.h"

#include <cstdint>
#include <limits>
#include <map>

namespace ns3::relay
{

struct FrameStart;

constexpr uint16_t BROADCAST = 0xffff; //!< The address of every radio within hearing

/// In place of a source's number, for a frame that serves none
constexpr uint32_t NO_SOURCE = std::numeric_limits<uint32_t>::max();

/// Why a radio spent energy on a frame.
enum class Activity
{
    SENDING,         //!< The first attempt at a data frame
    RECEIVING,       //!< A data frame addressed to it, intact or not
    ACKNOWLEDGEMENT, //!< That of a data frame, sent or received
    RETRY,           //!< A further attempt at a data frame
    CONTROL,         //!< Any other message or its acknowledgement, sent or received
    OVERHEARING,     //!< A frame meant for another radio
    SYNCHRONISATION, //!< A keep-alive or its acknowledgement, a beacon, or a search for one
    JOINING,         //!< The search for the first beacon
};

/// A frame that a radio sent or received.
struct FrameEvent
{
    Activity activity{Activity::SENDING}; //!< Why
    bool sent{false};                     //!< Whether this radio sent it
    uint32_t bits{0};                     //!< Its length on the air
    double distance{0};                   //!< Metres that a sent frame was meant to reach
    uint32_t source{NO_SOURCE};           //!< The source whose traffic caused it
    uint32_t sequence{0};                 //!< The packet of that source
};

/**
 * @ingroup relay-placement
 * Power control for a stock 802.15.4 device. Each frame, retry and acknowledgement goes out at the
 * power that reaches its addressee, and is reported on the trace source `Frame`.
 */
class Transceiver : public Object
{
  public:
    /// How sending a frame ended.
    enum class Outcome
    {
        SENT,         //!< It was acknowledged, or needed no acknowledgement
        NO_ACK,       //!< It was not acknowledged
        CHANNEL_BUSY, //!< The MAC found no clear channel
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * @param device a device that is on its node and its channel
     * @param radio the radio that it stands for
     * @param address its short address, from 1 to 0x7fff
     */
    void Attach(Ptr<LrWpanNetDevice> device, const RadioProfile& radio, uint16_t address);
    /**
     * In place of Attach: only set the powers and report the frames, and leave the device and its
     * MAC to another stack. Each of that stack's frames counts as data of no source.
     *
     * @param device as for Attach
     * @param radio as for Attach
     * @param address as for Attach
     */
    void AttachPowerControl(Ptr<LrWpanNetDevice> device,
                            const RadioProfile& radio,
                            uint16_t address);
    /**
     * @param address a radio that this one exchanges frames with, or BROADCAST
     * @param distance metres that frames to it must reach, as RadioProfile::GetLinkLength gives
     * them
     */
    virtual void SetDistance(uint16_t address, double distance);
    /**
     * @param received gets each payload for this radio, and its sender's address
     * @param finished gets the outcome of each Send
     * @param switchedOff is told when the radio falls silent
     */
    void SetCallbacks(Callback<void, Ptr<Packet>, uint16_t> received,
                      Callback<void, Outcome> finished,
                      Callback<void> switchedOff);
    /**
     * Make one attempt at a frame. The one before must have finished.
     *
     * @param payload what to send
     * @param address the addressee
     * @param isRetry whether an earlier Send put this payload on the air
     */
    void Send(Ptr<Packet> payload, uint16_t address, bool isRetry);
    /// Fall silent and deaf, for good.
    void SwitchOff();
    /// @return whether the radio has not been switched off
    bool IsOn() const;

    /// @return the radio that the device stands for
    const RadioProfile& GetRadio() const;
    /**
     * @param stream the first stream index to use, for this object and its device
     * @return the number of streams used
     */
    virtual int64_t AssignStreams(int64_t stream);

    /**
     * The signature of the trace source `Frame`.
     * @param frame the frame
     */
    using FrameTracedCallback = void (*)(const FrameEvent& frame);

  protected:
    /// Let go of the device.
    void DoDispose() override;

    /// Take the device off the air, for good.
    virtual void Silence();

    RadioProfile m_radio;                           //!< What the device stands for
    TracedCallback<const FrameEvent&> m_frameTrace; //!< Each frame sent or received

  private:
    /// How to reach one neighbour.
    struct Link
    {
        double distance{0};       //!< Metres
        Ptr<SpectrumValue> power; //!< What the PHY radiates
    };

    /**
     * @param frame a data frame
     * @param start what it begins with
     * @param ifData the activity if it holds a packet
     * @return what it is to this radio
     */
    FrameEvent Describe(const Packet& frame, const FrameStart& start, Activity ifData) const;
    /// @param frame what the PHY is about to send
    void OnTransmit(Ptr<const Packet> frame);
    /**
     * @param frame what the PHY has listened to, intact or not
     * @param quality unused
     */
    void OnListened(Ptr<const Packet> frame, double quality);
    /**
     * @param params who sent it
     * @param payload what the MAC accepted
     */
    void OnIndication(McpsDataIndicationParams params, Ptr<Packet> payload);
    /// @param params how the attempt ended
    void OnConfirm(McpsDataConfirmParams params);

    Ptr<LrWpanNetDevice> m_device;                    //!< The stock device
    Ptr<UniformRandomVariable> m_random;              //!< Draws the MAC's first sequence number
    uint16_t m_address{0};                            //!< Its short address
    std::map<uint16_t, Link> m_links;                 //!< By address
    bool m_on{true};                                  //!< Not switched off
    bool m_hasOtherStack{true};                       //!< Whether the MAC is not ours
    Ptr<DeviceEnergyModel> m_energyModel;             //!< See the attribute
    bool m_isRetry{false};                            //!< Whether the frame being sent is a retry
    bool m_awaitsAck{false};                          //!< Whether a sent frame is unanswered
    uint8_t m_sentNumber{0};                          //!< That frame's MAC sequence number
    FrameEvent m_lastSent;                            //!< That frame
    uint16_t m_lastSender{0};                         //!< Whom an acknowledgement is for
    FrameEvent m_lastReceived;                        //!< What it acknowledges
    Callback<void, Ptr<Packet>, uint16_t> m_received; //!< See SetCallbacks
    Callback<void, Outcome> m_finished;               //!< See SetCallbacks
    Callback<void> m_switchedOff;                     //!< See SetCallbacks
    TracedCallback<> m_offTrace;                      //!< The radio fell silent
};

} // namespace ns3::relay

#endif // RELAY_TRANSCEIVER_H
