"""What lets a phone install the app and keep a round."""

from pathlib import Path

from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.views.decorators.cache import never_cache


@login_not_required
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {
            "src": static(f"guidelife/icon-{px}.png"),
            "sizes": f"{px}x{px}",
            "type": "image/png",
            "purpose": "any maskable",
        }
        for px in (192, 512)
    ]
    app = {"name": "Guidelife", "short_name": "Guidelife", "start_url": "/", "display": "standalone", "icons": icons}
    colours = {"theme_color": "#1f5f8b", "background_color": "#f3f5f7"}
    return JsonResponse(app | colours, content_type="application/manifest+json")


@login_not_required
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """It can answer only for addresses below its own, so it is not served from /static/."""
    return HttpResponse(Path(str(finders.find("guidelife/service-worker.js"))).read_bytes(), "text/javascript")


@login_not_required
def fallback(request: HttpRequest) -> HttpResponse:
    return render(request, "work/offline.html")
