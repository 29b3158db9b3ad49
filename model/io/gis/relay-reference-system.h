// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef RELAY_REFERENCE_SYSTEM_H
#define RELAY_REFERENCE_SYSTEM_H

#include "ns3/vector.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A coordinate reference system, with x towards the east whatever its definition says.
class ReferenceSystem
{
  public:
    /// @param owned GDAL's handle, which this will release
    explicit ReferenceSystem(void* owned);

    /**
     * @param name such as `EPSG:32632`
     * @throws InputError if there is none of that name
     */
    static ReferenceSystem Find(const std::string& name);
    /// @return degrees on WGS 84
    static ReferenceSystem GetWgs84();

    std::string GetName() const;
    bool IsInDegrees() const;
    /// @return metres in a unit of x and y, unless they are degrees
    double GetUnit() const;
    /**
     * Change points from this system to another. One that has no counterpart becomes NaN.
     * @throws InputError if there is no way between the two
     */
    void Transform(std::vector<Vector2D>& points, const ReferenceSystem& to) const;

    /// @return GDAL's handle, which stays this one's
    void* GetHandle() const
    {
        return m_handle.get();
    }

  private:
    std::shared_ptr<void> m_handle;
};

} // namespace ns3::relay

#endif // RELAY_REFERENCE_SYSTEM_H
