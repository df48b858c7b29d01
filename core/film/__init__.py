"""How a morph is shown: timing, camera, colors, widths and labels. The back ends only draw what it says."""
