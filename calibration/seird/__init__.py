"""Re-estimates the seird-beliefs model from dated series, in three stages.

``moments.fit_moments``, ``cases.fit_cases`` and ``market.fit_market`` each take model values and
return a result whose ``parameters`` are those values with the fitted ones replaced, ready for the
next stage or for the model itself. ``episode.replay_episode`` fits nothing.
"""
