"""Shear strengths by UFC 3-340-02, as stresses in Pa."""

import math

_PSI = 6894.757
_ON_TIES = 0.85  # The capacity reduction in eq. 4-26.
LEAST_TIES = 0.0015  # Av / (b s), section 4-18.4.
STEEL_SHEAR = 0.55  # Of the design stress in bending (eq. 5-4).
CRUSHING_ROTATION = math.radians(2)  # Past it the manual takes the concrete as crushed.


def _root(strength: float) -> float:
    """sqrt(fc) in psi, as a stress in Pa."""
    return math.sqrt(strength * _PSI)


def concrete_shear(strength: float, steel_ratio: float, axial_stress: float = 0.0) -> float:
    """vc. In psi: 1.9 sqrt(fc) + 2500 p, up to 3.5 sqrt(fc) (eq. 4-23), with p = As / (b d).

    Under tension it is 2 (1 + N / 500 Ag) sqrt(fc), down to zero (eq. 4-24). Under compression it is
    at least 2 (1 + N / 2000 Ag) sqrt(fc) (eq. 4-25).
    """
    root, axial = _root(strength), axial_stress / _PSI
    if axial < 0:
        return max(2 * (1 + axial / 500) * root, 0.0)
    in_flexure = min(1.9 * root + 2500 * _PSI * steel_ratio, 3.5 * root)
    return max(in_flexure, 2 * (1 + axial / 2000) * root) if axial else in_flexure


def diagonal_cap(strength: float) -> float:
    """The stress that no ties can take a section past: 10 sqrt(fc) psi (section 4-18)."""
    return 10 * _root(strength)


def tie_shear(tie_ratio: float, tie_stress: float, spacing_over_depth: float) -> float:
    """0.85 fds Av / (b s) (eq. 4-26).

    A crack can pass between ties that are far apart, so as in ASCE 41-17 eq. 10-3 their share falls
    from all to nothing as s / d goes from 0.75 to 1.
    """
    return _ON_TIES * tie_ratio * tie_stress * min(max(4 * (1 - spacing_over_depth), 0.0), 1.0)


def ties_needed(excess: float, tie_stress: float) -> float:
    """Av / (b s) for a stress above what the concrete carries; none if there is no excess."""
    return max(excess / (_ON_TIES * tie_stress), LEAST_TIES) if excess > 0 else 0.0


def direct_shear(strength: float, setting: str) -> float:
    """0.16 f'dc over b d (eq. 4-30), from the static strength and the manual's rate setting."""
    return 0.16 * strength * direct_shear_factor(setting)


def direct_shear_factor(setting: str) -> float:
    """The dynamic increase of concrete and of diagonal bars (Table 4-1)."""
    return 1.0 if setting == "none" else 1.1


def tie_factor(setting: str) -> float:
    """The dynamic increase of ties (Table 4-1). Concrete in diagonal tension has none."""
    return 1.1 if setting == "ufc-close" else 1.0
