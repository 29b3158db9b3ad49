// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REQUEST_H
#define RELAY_REQUEST_H

#include "relay-link-table.h"
#include "relay-parameters.h"

#include "ns3/relay-link-layer.h"
#include "ns3/relay-read-options.h"
#include "ns3/relay-result.h"
#include "ns3/relay-site-io.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

constexpr double USUAL_SHADOWING = 8; //!< dB; surveys of real sites show 5 to 10

/// The radio that a run names, and what it changes of it.
struct RadioRequest
{
    std::string profile; //!< A name or a path
    bool isGiven;        //!< Whether the user named it, even as the default
    std::optional<double> alpha;
    std::optional<double> a;
    std::optional<double> b;
    std::optional<double> dutyCycle;
    std::optional<double> maxDelay;
    std::optional<double> clockDrift;
    std::optional<double> keepAlive;
    std::optional<double> fadeMargin;
    std::optional<double> payloadBytes;
    std::optional<double> excessLoss;
    std::optional<double> maxRange;
    std::optional<double> shadowing;
    bool needsShadowing;                //!< Whether a chance is required
    std::optional<std::string> battery; //!< As typed, since a charge needs the radio's voltage
    std::optional<std::string> access;  //!< A link layer in place of the radio's own

    /// @return a profile with these changes
    /// @throws InputError if one does not apply to it, or leaves it not valid
    RadioProfile Override(RadioProfile radio) const;
};

/// The files of a run, and how to read them.
struct InputRequest
{
    std::optional<std::string> site;
    std::optional<std::string> deployment;
    std::optional<std::string> keep;
    std::optional<std::string> candidates;
    std::optional<std::string> kits;
    std::string currency; //!< That of a budget in money, if it names one
    std::vector<std::string> keepOut;
    std::vector<std::string> allowed;
    std::vector<std::string> terrain;
    std::vector<std::string> obstacles;
    std::vector<std::string> surveys;
    std::optional<double> surveyPower; //!< dBm
    std::optional<LinkTable> links;    //!< Those to predict; only a path if its file is to be read
    std::optional<std::string> layers; //!< As typed; see LayerFlag
    ReadOptions reading;               //!< But for what depends on the radio
    std::string terrainUnit;
    std::optional<double> waterLevel;
    std::optional<double> maxSlope;

    std::optional<double> antennaHeight; //!< Metres, if not the site's default
    uint32_t sources;                    //!< Of the random field, without a file
    double fieldSize;                    //!< Its side in metres
    FieldLayout layout;                  //!< Where they stand in it
    std::optional<std::string> trace;

    /// @return whether nodes stand on the ground, be it only level
    bool HasGround() const
    {
        return !terrain.empty() || !obstacles.empty();
    }

    /// @return the file of `deployment` or of `keep`, which do not go together
    const std::optional<std::string>& GetPlanPath() const
    {
        return keep ? keep : deployment;
    }
};

/// A run's settings as values. Only this reads the flags that decide a result.
struct Request
{
    /// @param parameters consistent ones
    explicit Request(const Parameters& parameters);

    /// @return the link layer that was asked for, or else the radio's own
    Ptr<LinkLayer> MakeLinkLayer(const RadioProfile& profile) const;

    RadioRequest radio;
    InputRequest input;
    PlanOptions planning; //!< Without its packet cost and its progress
    bool isEveryStrategy; //!< In place of PlanOptions::planner
    Caution caution;      //!< Its three assumptions
    std::optional<SimulationOptions>
        simulation; //!< Without its trace; unless only a plan is wanted
};

} // namespace ns3::relay

#endif // RELAY_REQUEST_H
