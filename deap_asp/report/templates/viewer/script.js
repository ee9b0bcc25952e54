"use strict";
{% for name in ["shapes", "camera", "shaders", "renderer", "player", "gestures", "viewer", "controls", "start"] %}
{% include "viewer/" ~ name ~ ".js" %}

{% endfor %}
