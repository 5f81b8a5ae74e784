from django.contrib.auth.views import LogoutView
from django.urls import path

from lifecycle.web.views import setup, system

urlpatterns = [
    path("healthz", system.health, name="health"),
    path("setup/", setup.setup, name="setup"),
    path("sign-in/", setup.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", setup.password, name="password"),
]
