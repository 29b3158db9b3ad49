// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_NEIGHBOUR_CHANNEL_H
#define RELAY_NEIGHBOUR_CHANNEL_H

#include "ns3/spectrum-channel.h"

#include <memory>

namespace ns3::relay
{

/**
 * @ingroup relay-placement
 * A spectrum channel that gives a signal only to the radios that get it above `Cutoff`.
 *
 * Gains are cached when they cannot change: every propagation loss model is a leading PathLossModel
 * or one of ns-3's log-distance, three-log-distance, Friis or range models, no radio has an antenna
 * or a velocity, and there is no spectrum loss model. Otherwise each frame asks the models anew,
 * for every radio within `MaxDistance`, so that fading is drawn afresh.
 *
 * With `SkipBystanders`, an idle 802.15.4 radio is given a frame meant for another only if it
 * comes to matter: when that radio's MAC wakes, or a second signal reaches it, before the frame
 * ends. Collisions and carrier sensing are as ever, but the radio's traces miss what it overhears.
 * A TSCH radio is never given a signal that it sleeps through.
 */
class NeighbourChannel : public SpectrumChannel
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    NeighbourChannel();
    ~NeighbourChannel() override;

    /// @param params a signal, to give to the radios that can hear it
    void StartTx(Ptr<SpectrumSignalParameters> params) override;
    /// @param phy a radio that is to receive
    void AddRx(Ptr<SpectrumPhy> phy) override;
    /// @param phy a radio that is to receive no more
    void RemoveRx(Ptr<SpectrumPhy> phy) override;
    /// @return the number of radios that receive
    std::size_t GetNDevices() const override;
    /**
     * @param i an index, less than GetNDevices
     * @return that radio's device
     */
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

  private:
    class Medium;

    void DoDispose() override;

    double m_cutoff{0};               //!< dBm
    double m_maxDistance{0};          //!< Metres
    bool m_skipBystanders{false};     //!< See the class's description
    std::unique_ptr<Medium> m_medium; //!< The radios, and who hears whom
};

} // namespace ns3::relay

#endif // RELAY_NEIGHBOUR_CHANNEL_H
